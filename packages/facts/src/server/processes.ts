import { fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';

export interface Process {
  readonly pid: number;
  readonly parent: number;
  /** The effective user's name, or the uid where /etc/passwd has none. */
  readonly user: string;
  /** The kernel's short name for it. */
  readonly name: string;
  /** Its arguments, joined by spaces. Empty for a kernel thread. */
  readonly command: string;
  /** Such as `R` for running, `S` for sleeping, and `Z` for one that has ended and not been collected. */
  readonly state: string;
  /** Resident memory, in bytes. */
  readonly memory: number;
  /** When it started, in clock ticks since boot. It tells a process from a later one with the same pid. */
  readonly started: number;
}

/** The processes of a Linux host, by pid. It reads /proc, so it needs no `ps`. */
export const Processes = fact({
  name: 'server.Processes',
  // One grep for all, since each line then names its file. A process may end at any time, so errors are expected.
  command:
    () => sh`[ -r /proc/self/stat ] || { echo 'Processes are read from /proc, which this host lacks.' >&2; exit 1; }
cd /proc || exit; grep -H '^[^:]*:[^:]*:[0-9]' /etc/passwd | cut -d: -f1,2,4
printf '%s\n' [0-9]*/stat [0-9]*/cmdline | xargs grep -saH ''
printf '%s\n' [0-9]*/status | xargs grep -sHE '^(Uid|VmRSS):'; :`,
  process(lines): Record<number, Process> {
    const users = new Map<string, string>();
    const files = new Map<string, string>();
    for (const line of lines) {
      const [file = '', text = ''] = partsOf(line, /^(\/etc\/passwd|\d+\/\w+):(.*)$/s, '/proc');
      const [name = '', uid = ''] = text.split(':');
      if (file !== '/etc/passwd') files.set(file, files.has(file) ? `${files.get(file)} ${text}` : text);
      else if (!users.has(uid)) users.set(uid, name);
    }
    const processes: Record<number, Process> = {};
    for (const [file, stat] of files) {
      const pid = Number.parseInt(file, 10);
      const status = files.get(`${pid}/status`);
      if (!file.endsWith('/stat') || status === undefined) continue;
      const [name = '', state = '', parent, started] = partsOf(
        stat,
        /^\d+ \((.*)\) (\w) (\d+) (?:\S+ ){17}(\d+) /s,
        file,
      );
      const [uid = ''] = partsOf(status, /Uid:\s+\d+\s+(\d+)/, `${pid}/status`);
      processes[pid] = {
        ...{ pid, parent: Number(parent), user: users.get(uid) ?? uid, name, state, started: Number(started) },
        command: (files.get(`${pid}/cmdline`) ?? '').replaceAll('\0', ' ').trimEnd(),
        memory: Number(/VmRSS:\s+(\d+) kB/.exec(status)?.[1] ?? 0) * 1024,
      };
    }
    return processes;
  },
});
