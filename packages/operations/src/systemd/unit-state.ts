import type { Host } from '@fig-deploy/core';
import {
  facts,
  InstallSection,
  type SystemdManager,
  SystemdUnitFile,
  UnitDetails,
  type UnitDetailsValue,
  unitName,
} from '@fig-deploy/facts';

export interface UnitState {
  readonly id: string;
  readonly exists: boolean;
  readonly running?: boolean;
  /** As `systemctl is-enabled` words it. */
  readonly file: string;
  /** Its files have changed since systemd read them. */
  readonly stale: boolean;
  /** Absent where systemd itself was not asked. */
  readonly details?: UnitDetailsValue;
}

// `systemctl enable` and `disable` leave these as they are.
const FIXED = ['static', 'generated', 'transient', ''];

export async function readUnit(host: Host, unit: string, manager: SystemdManager): Promise<UnitState> {
  const details = await host.getFact(UnitDetails, { unit, ...manager });
  const { id, loadState, activeState, unitFileState } = details;
  const down = activeState === 'inactive' || activeState === 'failed';
  const up = activeState === 'active' || activeState === 'reloading' || activeState === 'refreshing';
  return {
    id,
    // A unit whose file has been removed may still be running.
    exists: loadState !== 'not-found' || !down,
    running: up || down ? up : undefined,
    // An init script's unit is always "generated".
    file: unitFileState === 'generated' ? await host.getFact(SystemdUnitFile, { unit: id, ...manager }) : unitFileState,
    stale: details.needDaemonReload,
    details,
  };
}

/** Reads no more than enabling and masking need, which also works in a chroot or an image where systemd is not running. */
export async function readUnitFile(host: Host, unit: string, manager: SystemdManager): Promise<UnitState> {
  const file = await host.getFact(SystemdUnitFile, { unit, ...manager });
  if (file === 'alias') return readUnit(host, unit, manager);
  return { id: unit, exists: file !== 'not-found', file, stale: false };
}

/** Whether a unit is enabled: `fixed` if that cannot be changed, and `partly` if only some of its `Also=` units are. */
export async function enablement(
  host: Host,
  { id, file }: Pick<UnitState, 'id' | 'file'>,
  manager: SystemdManager,
  seen: readonly string[] = [id],
): Promise<boolean | 'fixed' | 'partly'> {
  if (file !== 'indirect') return FIXED.includes(file) ? 'fixed' : file === 'enabled';
  const { linked, also } = await host.getFact(InstallSection, { unit: id, ...manager });
  if (linked) return false;
  const others = also.filter((name) => !seen.includes(name) && 'value' in unitName.parse(name));
  const states = await Promise.all(
    others.map(async (unit) => {
      const file = await host.getFact(SystemdUnitFile, { unit, ...manager });
      // `enable` passes over these.
      if (file === 'not-found' || file.startsWith('masked')) return 'fixed';
      return enablement(host, { id: unit, file }, manager, [...seen, ...others]);
    }),
  );
  const [only = 'fixed', ...more] = new Set(states.filter((state) => state !== 'fixed'));
  return more.length > 0 ? 'partly' : only;
}

/** In a preview: the state that a unit will have once an earlier operation has written its file, if one does. */
export async function foreseeUnit(host: Host, unit: UnitState): Promise<UnitState> {
  const path = `/etc/systemd/system/${unit.id.replace(/@.*\./, '@.')}`;
  const text = await host.getFact(facts.files.FileContents, { path });
  if (text === null) return unit;
  return { ...unit, exists: true, running: false, file: /^\s*\[Install\]/m.test(text) ? 'disabled' : 'static' };
}
