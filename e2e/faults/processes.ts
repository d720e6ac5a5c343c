import { readFileSync } from 'node:fs';
import type { LightHost } from '../support/light-host.ts';
import { ifPresent } from './if-present.ts';

export interface HostProcess {
  /** As this machine numbers it. */
  pid: number;
  name: string;
  parent?: string;
}

/** Every process that SSH logins have started on a light host, orphans included. */
export function loginProcesses(host: LightHost): HostProcess[] {
  // A host's first process starts `sshd` and `cat`, before any login can leave it an orphan.
  const own = children(host.pid).flatMap(children);
  const resident = ['sshd', 'cat'].map((name) => own.find((pid) => nameOf(pid) === name));
  return own.flatMap((pid) => tree(pid)).filter(({ pid }) => !resident.includes(pid));
}

function tree(pid: number, parent?: string): HostProcess[] {
  const name = nameOf(pid);
  return name ? [{ pid, name, parent }, ...children(pid).flatMap((child) => tree(child, name))] : [];
}

function nameOf(pid: number): string | undefined {
  return ifPresent(() => readFileSync(`/proc/${pid}/comm`, 'utf8').trim());
}

function children(pid: number): number[] {
  const list = ifPresent(() => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')) ?? '';
  return list.split(' ').filter(Boolean).map(Number);
}
