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

/** Returns whether any of them was still there. */
export function kill(processes: HostProcess[]): boolean {
  return processes.filter(({ pid }) => ifPresent(() => process.kill(pid, 'SIGKILL'))).length > 0;
}

/** Its name, its state and where in the kernel it waits. */
export function describeProcess({ pid, name }: HostProcess): string {
  const [status, waiting] = ['status', 'wchan'].map((file) =>
    ifPresent(() => readFileSync(`/proc/${pid}/${file}`, 'utf8')),
  );
  return `${name} (${status?.match(/^State:\s+(.*)/m)?.[1]}, in ${waiting})`;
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
