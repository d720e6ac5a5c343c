import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { partsOf, unknownLine } from '../tool-output.ts';

/** One of ufw's rules, for one family of addresses. What it leaves open is `any`, `0.0.0.0/0` or `::/0`. */
export interface UfwRule {
  /** Such as `allow`; `route:allow` for forwarded packets. */
  readonly action: string;
  /** `log` or `log-all`. */
  readonly log?: string;
  readonly protocol: string;
  readonly port: string;
  readonly to: string;
  readonly fromPort: string;
  readonly from: string;
  readonly app?: string;
  readonly fromApp?: string;
  /** `in` or `out`, with `_` and an interface after it if it names one. */
  readonly way: string;
  readonly comment: string;
}

export interface UfwSettingsValue {
  readonly rules: readonly UfwRule[];
  /** The variables of /etc/default/ufw and ufw.conf, such as `IPV6` and `ENABLED`. */
  readonly variables: Readonly<Record<string, string>>;
}

/** The files in which ufw keeps what its command sets. */
export const UFW_FILES = ['/etc/ufw/user.rules', '/etc/ufw/user6.rules', '/etc/ufw/ufw.conf', '/etc/default/ufw'];

const TUPLE =
  /^### tuple ### ([a-z:]+)(?:_(\S+))? (\S+) (\S+) (\S+) (\S+) (\S+)(?: (\S+) (\S+))? ((?:in|out)\S*)(?: comment=([\da-f]*))?$/;

/** From ufw's files, since `ufw status` shows no rule while it is off. `null` if it is not installed. */
export const UfwSettings = fact({
  name: 'ufw.Settings',
  dependsOn: ['firewall', 'packages', '/etc/ufw', '/etc/default/ufw'],
  command: () => sh`${ADMIN_PATH} command -v ufw >/dev/null || exit 0
grep -hE '^(### tuple ###|[A-Z0-9_]+=)' ${UFW_FILES}`,
  process(lines): UfwSettingsValue | null {
    if (lines.length === 0) return null;
    const variables = lines
      .filter((line) => !line.startsWith('#'))
      .map((line) => partsOf(line, /^(\w+)=["']?([^"'\s]*)/, 'ufw'));
    return {
      rules: lines.filter((line) => line.startsWith('#')).map(parseRule),
      variables: Object.fromEntries(variables),
    };
  },
});

/** Whether ufw's rules are loaded. */
export const UfwActive = fact({
  name: 'ufw.Active',
  dependsOn: ['firewall', 'packages'],
  command: () => sh`${ADMIN_PATH} ! command -v ufw >/dev/null || LANGUAGE=C ufw status`,
  process: ([line]): boolean =>
    line !== undefined && partsOf(line, /^Status: (active|inactive)$/, 'ufw')[0] === 'active',
});

function parseRule(line: string): UfwRule {
  const [
    ,
    action,
    log,
    protocol = '',
    port = '',
    to = '',
    fromPort = '',
    from = '',
    app,
    fromApp,
    way = '',
    comment = '',
  ] = TUPLE.exec(line) ?? [];
  if (!action) throw unknownLine('ufw', line);
  const named = (word?: string): string | undefined => (word === '-' ? undefined : word?.replaceAll('%20', ' '));
  const text = Buffer.from(comment, 'hex').toString();
  return {
    action,
    log,
    protocol,
    port,
    to,
    fromPort,
    from,
    app: named(app),
    fromApp: named(fromApp),
    way,
    comment: text,
  };
}
