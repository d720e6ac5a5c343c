import { fact, sh, splitLines } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';
import { splitWords } from '../words.ts';
import { unitAreas } from './areas.ts';
import { SYSTEMD_MANAGER, type SystemdManager, systemctl, unitName } from './systemctl.ts';
import type { SystemdUnitValue } from './unit.ts';
import { type DiskReport, differsOnDisk, hasFileAmong, parseDiskReport, reportOnDisk } from './unit-files.ts';

export interface UnitDetailsValue extends SystemdUnitValue {
  /** Such as `simple` or `oneshot`, for a service. */
  readonly type?: string;
  /** It is started when it is needed: by a socket, a timer, a path or the bus. */
  readonly onDemand: boolean;
  /** Of its last start. systemd forgets the outcome for an inactive unit that nothing refers to. */
  readonly conditions: 'none' | 'met' | 'unmet' | 'forgotten';
  /** The services that stop and restart with it. */
  readonly dependents: readonly string[];
  /** The services that its start stops. */
  readonly rivals: readonly string[];
  /** If systemd has restarted it by itself, the seconds since it last came up. */
  readonly secondsSinceRestart?: number;
}

const PROPERTIES = [
  'Id,Names,LoadState,ActiveState,SubState,UnitFileState,NeedDaemonReload,FragmentPath,DropInPaths',
  'Type,Result,TriggeredBy,ConditionResult,ConditionTimestampMonotonic,NRestarts,ActiveEnterTimestamp',
  'RequiredBy,BoundBy,ConsistsOf,Conflicts,ConflictedBy',
].join(',');
const DISK = '#disk';
const END = '#end';

/** Units that are asked for together share one `systemctl`. */
export const UnitDetails = fact({
  name: 'systemd.SystemdUnit',
  args: { unit: unitName, ...SYSTEMD_MANAGER },
  requiresCommand: 'systemctl',
  dependsOn: unitAreas,
  batch: {
    command: (all) =>
      sh.join(
        byManager(all).map(
          ([manager, units]) => sh`
shown=$(TZ=UTC0 ${systemctl(manager)} show --property=${PROPERTIES} -- ${units.map(({ unit }) => unit)} 2>&1)
printf '%s\n' "$shown" ${DISK}
${reportOnDisk(manager)}
echo ${END}`,
        ),
      ),
    process({ stdout }, all): (UnitDetailsValue | Error)[] {
      const replies = stdout.toString().split(`${END}\n`);
      const answers = new Map<unknown, UnitDetailsValue | Error>();
      for (const [at, [manager, units]] of byManager(all).entries()) {
        const [shown, found] = replies[at]?.split(`${DISK}\n`) ?? [];
        if (shown === undefined || found === undefined) throw unknownLine('systemctl', shown);
        const disk = parseDiskReport(splitLines(found));
        const blocks = shown.split('\n\n').filter((block) => /^Id=/m.test(block));
        for (const [index, args] of units.entries()) {
          const block = blocks.length === units.length ? blocks[index] : undefined;
          answers.set(args, block ? parseUnit(block, disk) : refusal(shown, manager));
        }
      }
      return all.map((args) => answers.get(args) as UnitDetailsValue | Error);
    },
  },
});

function byManager<T extends SystemdManager>(all: readonly T[]): [SystemdManager, T[]][] {
  const groups = new Map<string, [SystemdManager, T[]]>();
  for (const args of all) {
    const { script } = systemctl(args);
    if (!groups.get(script)?.[1].push(args)) groups.set(script, [args, [args]]);
  }
  return [...groups.values()];
}

function parseUnit(block: string, disk: DiskReport): UnitDetailsValue | Error {
  // Which of the other properties there are depends on the unit's type, and on systemd's version.
  const read = (property: string): string | undefined => new RegExp(`^${property}=(.*)$`, 'm').exec(block)?.[1];
  const [id, loadState, activeState, subState] = ['Id', 'LoadState', 'ActiveState', 'SubState'].map(read);
  if (!id || !loadState || !activeState || !subState) return unknownLine('systemctl show', block);
  const list = (property: string): string[] => splitWords(read(property) ?? '');
  const services = (...properties: string[]): string[] =>
    [...new Set(properties.flatMap(list))].filter((name) => name.endsWith('.service')).sort();
  const files = {
    id,
    names: [id, ...list('Names')],
    fragment: read('FragmentPath') ?? '',
    dropIns: list('DropInPaths'),
  };
  const upSince = Date.parse(`${read('ActiveEnterTimestamp')?.replace(/^\w+ (\S+) (\S+) UTC$/, '$1T$2')}Z`) / 1000;
  return {
    ...{ id, loadState, activeState, subState, unitFileState: read('UnitFileState') ?? '' },
    needDaemonReload: read('NeedDaemonReload') === 'yes' || differsOnDisk(files, loadState === 'loaded', disk),
    type: id.endsWith('.service') ? read('Type') : undefined,
    onDemand: list('TriggeredBy').length > 0 || read('Type') === 'dbus',
    dependents: services('RequiredBy', 'BoundBy', 'ConsistsOf'),
    rivals: services('Conflicts', 'ConflictedBy'),
    conditions: conditionsOf(read, hasFileAmong(files, disk('conditional'))),
    secondsSinceRestart: Number(read('NRestarts')) > 0 && upSince ? Number(disk('now')[0]) - upSince : undefined,
  };
}

function conditionsOf(read: (property: string) => string | undefined, hasAny: boolean): UnitDetailsValue['conditions'] {
  if (read('Result') === 'exec-condition') return 'unmet';
  if (Number(read('ConditionTimestampMonotonic')) > 0) return read('ConditionResult') === 'yes' ? 'met' : 'unmet';
  return hasAny ? 'forgotten' : 'none';
}

function refusal(reply: string, { userMode, userName }: SystemdManager): Error {
  const said =
    reply.replace(/^\w+=.*$/gm, '').trim() || unknownLine('systemctl show', reply.trim() || undefined).message;
  const hint = "\nA user's systemd runs only while they are logged in, or after `loginctl enable-linger <user>`.";
  return new Error(userMode || userName ? said + hint : said);
}
