import type { Host } from '@fig-deploy/core';
import { facts, type SystemdManager, SystemdUnitFile } from '@fig-deploy/facts';

export interface UnitState {
  readonly id: string;
  readonly exists: boolean;
  readonly running?: boolean;
  /** As `systemctl is-enabled` words it. */
  readonly file: string;
  /** Its files have changed since systemd read them. */
  readonly stale: boolean;
}

export async function readUnit(host: Host, unit: string, manager: SystemdManager): Promise<UnitState> {
  const shown = await host.getFact(facts.systemd.SystemdUnit, { unit, ...manager });
  const { id, loadState, activeState, unitFileState } = shown;
  const down = activeState === 'inactive' || activeState === 'failed';
  const up = activeState === 'active' || activeState === 'reloading' || activeState === 'refreshing';
  return {
    id,
    // A unit whose file has been removed may still be running.
    exists: loadState !== 'not-found' || !down,
    running: up || down ? up : undefined,
    // An init script's unit is always "generated".
    file: unitFileState === 'generated' ? await host.getFact(SystemdUnitFile, { unit: id, ...manager }) : unitFileState,
    stale: shown.needDaemonReload,
  };
}

/** Reads no more than enabling and masking need, which also works in a chroot or an image where systemd is not running. */
export async function readUnitFile(host: Host, unit: string, manager: SystemdManager): Promise<UnitState> {
  const file = await host.getFact(SystemdUnitFile, { unit, ...manager });
  if (file === 'alias') return readUnit(host, unit, manager);
  return { id: unit, exists: file !== 'not-found', file, stale: false };
}

/** In a preview: the state that a unit will have once an earlier operation has written its file, if one does. */
export async function foreseeUnit(host: Host, unit: UnitState): Promise<UnitState> {
  const path = `/etc/systemd/system/${unit.id.replace(/@.*\./, '@.')}`;
  const text = await host.getFact(facts.files.FileContents, { path });
  if (text === null) return unit;
  return { ...unit, exists: true, running: false, file: /^\s*\[Install\]/m.test(text) ? 'disabled' : 'static' };
}
