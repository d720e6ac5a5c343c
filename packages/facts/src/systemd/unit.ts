import { fact, sh } from '@fig-deploy/core';
import { SYSTEMD_MANAGER, type SystemdManager, systemctl, unitName } from './systemctl.ts';

export interface SystemdUnitValue {
  /** The unit's real name, where the one asked for is an alias. */
  id: string;
  /** Such as `loaded`, `not-found`, `masked` or `bad-setting`. */
  loadState: string;
  /** Such as `active`, `inactive`, `failed` or `activating`. */
  activeState: string;
  /** Such as `running`, `listening`, `waiting` or `exited`. */
  subState: string;
  /** Such as `enabled`, `disabled`, `static` or `generated`; empty without a unit file. */
  unitFileState: string;
  /** Its files have changed since systemd read them. */
  needDaemonReload: boolean;
}

const PROPERTIES = 'Id,LoadState,ActiveState,SubState,UnitFileState,NeedDaemonReload';
const END = '#end';

/** The state of one systemd unit of any type. Units that are asked for together share one `systemctl`. */
export const SystemdUnit = fact({
  name: 'systemd.SystemdUnit',
  args: {
    /** The unit's name; `.service` may be left out. */
    unit: unitName,
    ...SYSTEMD_MANAGER,
  },
  requiresCommand: 'systemctl',
  batch: {
    command: (all) =>
      sh.join(
        [...byManager(all)].map(
          ([command, units]) =>
            sh`${sh.raw(command)} show --property=${PROPERTIES} -- ${units.map(({ unit }) => unit)} 2>&1; echo ${END}`,
        ),
      ),
    process({ stdout }, all): (SystemdUnitValue | Error)[] {
      const replies = stdout.toString().split(`${END}\n`);
      const answers = new Map<unknown, SystemdUnitValue | Error>();
      for (const [at, units] of [...byManager(all).values()].entries()) {
        const reply = replies[at] ?? '';
        const blocks = reply.split('\n\n').filter((block) => /^Id=/m.test(block));
        for (const [index, args] of units.entries())
          answers.set(args, blocks.length === units.length ? parseUnit(blocks[index] ?? '') : refusal(reply, args));
      }
      return all.map((args) => answers.get(args) as SystemdUnitValue | Error);
    },
  },
});

function byManager<T extends SystemdManager>(all: readonly T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const args of all) {
    const { script } = systemctl(args);
    if (!groups.get(script)?.push(args)) groups.set(script, [args]);
  }
  return groups;
}

function parseUnit(block: string): SystemdUnitValue {
  const read = (property: string): string => new RegExp(`^${property}=(.*)$`, 'm').exec(block)?.[1] ?? '';
  return {
    id: read('Id'),
    loadState: read('LoadState'),
    activeState: read('ActiveState'),
    subState: read('SubState'),
    unitFileState: read('UnitFileState'),
    needDaemonReload: read('NeedDaemonReload') === 'yes',
  };
}

function refusal(reply: string, { userMode, userName }: SystemdManager): Error {
  const said = reply.replace(/^\w+=.*$/gm, '').trim();
  const hint = "\nA user's systemd runs only while they are logged in, or after `loginctl enable-linger <user>`.";
  return new Error(userMode || userName ? said + hint : said);
}
