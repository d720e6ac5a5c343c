import { type ShellCommand, sh } from '@fig-deploy/core';
import { byteWord, type FileEntry } from '@fig-deploy/facts';
import { step } from './command.ts';

export interface Times {
  readonly atime?: number;
  readonly mtime?: number;
  /** What they were given as, for an approval: a time that is copied from another file may differ in each plan. */
  readonly source?: string;
}

/** Sets the times that are given, in seconds since 1970; with neither, both to the host's present time. */
export function touch(path: string, entry: FileEntry, { atime, mtime, source }: Times = {}): ShellCommand {
  const word = byteWord(path);
  const set = (flag: string, time: number | undefined): ShellCommand[] =>
    time === undefined ? [] : [sh`TZ=UTC0 touch -c ${flag} -t ${touchTime(time)} ${word} || exit`];
  const commands = [...set('-a', atime), ...set('-m', mtime)];
  const now = Math.floor(Date.now() / 1000);
  const times =
    commands.length > 0 ? { atime: atime ?? entry.atime, mtime: mtime ?? entry.mtime } : { atime: now, mtime: now };
  return step(commands.length > 0 ? sh.join(commands) : sh`touch -c ${word}`, {
    label: `touch ${path}`,
    effects: [{ kind: 'files.update', path, entry: { ...entry, ...times } }],
    terms: () => [{ text: `set the times of ${path}`, detail: source }],
    // Some file systems round a time.
    ...(commands.length > 0 ? { bestEffort: true } : { repeats: true }),
  });
}

function touchTime(seconds: number): string {
  const digits = new Date(seconds * 1000).toISOString().replace(/\D/g, '');
  return `${digits.slice(0, 12)}.${digits.slice(12, 14)}`;
}
