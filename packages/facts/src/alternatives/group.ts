import { arg, fact, sh } from '@fig-deploy/core';
import { partsOf, unknownLine } from '../tool-output.ts';

export interface Alternative {
  readonly priority: number;
  /** The files that its followers lead to, by the follower's name. */
  readonly followers: Record<string, string>;
}

export interface Group {
  /** The link that users run, such as `/usr/bin/editor`. */
  readonly link: string;
  /** The links that change along with it, by name. */
  readonly followers: Record<string, string>;
  /** Whether the highest priority wins, rather than somebody's choice. */
  readonly automatic: boolean;
  /** The chosen path, or `null` if there is none. */
  readonly value: string | null;
  /** By path. */
  readonly alternatives: Record<string, Alternative>;
}

export const GROUP = {
  /** The group, such as `editor`. */
  group: arg.name().check((name) => /^[^-/\s][^/\s]*$/.test(name), 'must be a name without slashes or spaces'),
};

const TOOL = 'update-alternatives';

/** A group of Debian's alternatives, or `null` if there is none of that name. */
export const AlternativeGroup = fact({
  name: 'alternatives.AlternativeGroup',
  args: GROUP,
  dependsOn: ['/etc/alternatives', '/var/lib/dpkg/alternatives'],
  requiresCommand: TOOL,
  command: ({
    group,
  }) => sh`[ -d /var/lib/dpkg ] || { echo "Only Debian's update-alternatives is supported." >&2; exit 1; }
[ ! -e /var/lib/dpkg/alternatives/${group} ] || update-alternatives --query ${group}`,
  default: () => null,
  process(lines): Group | null {
    const [head = [], ...rest] = lines
      .join('\n')
      .trim()
      .split('\n\n')
      .map((stanza) => stanza.split('\n'));
    const value = field(head, 'Value');
    return {
      link: field(head, 'Link'),
      followers: followersIn(head),
      automatic: field(head, 'Status') === 'auto',
      value: value === 'none' ? null : value,
      alternatives: Object.fromEntries(
        rest.map((stanza) => [
          field(stanza, 'Alternative'),
          { priority: Number(field(stanza, 'Priority')), followers: followersIn(stanza) },
        ]),
      ),
    };
  },
});

function field(stanza: readonly string[], name: string): string {
  const line = stanza.find((each) => each.startsWith(`${name}: `));
  if (line === undefined) throw unknownLine(TOOL, stanza[0]);
  return line.slice(name.length + 2);
}

function followersIn(stanza: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    stanza.filter((line) => line.startsWith(' ')).map((line) => partsOf(line, /^ (\S+) (.+)$/, TOOL)),
  );
}
