import { type Change, type ShellCommand, type ShellValue, sh, UnknownError } from '@fig-deploy/core';
import { type Attributes, byteWord, type FileEntry, modeBits, modeText, withAttributes } from '@fig-deploy/facts';
import { STALE, step } from './command.ts';
import { attributeTerms } from './terms.ts';

/** The attributes that have to be set, with the mode in octal, and the entry that results. */
export interface Mending extends Attributes {
  readonly before: FileEntry;
  readonly after: FileEntry;
}

/** Compares an entry with what is wanted. As in the kernel, a file that changes hands loses setuid and setgid. */
export function mend(before: FileEntry, wanted: Attributes, umask: number): Mending | undefined {
  const user = differing(wanted.user, before.user, before.uid);
  const group = differing(wanted.group, before.group, before.gid);
  const chowned = user || group ? afterChown(before) : before;
  const after = withAttributes(chowned, { user, group, mode: wanted.mode }, umask);
  const mode = after.mode === chowned.mode ? undefined : after.mode;
  return user || group || mode ? { user, group, mode, before, after } : undefined;
}

/** What has to be set on a file that is written: all that is wanted if it is new, and otherwise what differs. */
export function settingsFor(old: FileEntry | null, after: FileEntry, { user, group, mode }: Attributes): Attributes {
  return {
    user: old ? differing(user, old.user, old.uid) : user,
    group: old ? differing(group, old.group, old.gid) : group,
    mode: (old ? after.mode !== old.mode : mode) ? after.mode : undefined,
  };
}

/** The wanted user or group, if it is not the present one. */
export function differing(wanted: string | undefined, name: string, id: number): string | undefined {
  if (wanted === undefined || wanted === name || wanted === String(id)) return undefined;
  if (id < 0 && /^\d+$/.test(wanted)) throw new UnknownError(`the id of ${name} is not known yet`);
  return wanted;
}

export function afterChown(entry: FileEntry): FileEntry {
  if (entry.type === 'directory') return entry;
  const bits = modeBits(entry.mode);
  return { ...entry, mode: modeText(bits & ~(bits & 0o010 ? 0o6000 : 0o4000)) };
}

export function* setAttributes(
  { path, entry, umask }: { readonly path: string; readonly entry: FileEntry | null; readonly umask: number },
  wanted: Attributes,
): Generator<ShellCommand, boolean> {
  const mending = entry && mend(entry, wanted, umask);
  if (!mending) return false;
  const word = byteWord(path);
  // Entering a directory pins it down, so that nobody can swap a link in between the check and the change.
  const pinned = entry.type === 'directory' && (modeBits(entry.mode) & modeBits(mending.after.mode) & 0o100) !== 0;
  const guard = pinned ? enter(path) : entry.type === 'link' ? sh`:` : sh`[ ! -L ${word} ] || exit ${STALE}`;
  yield step(sh.join([guard, ...attributeCommands(mending, pinned ? '.' : word)]), {
    label: `set the ${mending.mode ? (mending.user || mending.group ? 'owner and mode' : 'mode') : 'owner'} of ${path}`,
    effects: [{ kind: 'files.update', path, entry: mending.after }],
    terms: () => attributeTerms(path, mending),
    bestEffort: true,
    changes: attributeChanges(path, entry, mending.after),
  });
  return true;
}

/** Changes to a physical path, and stops if a link has taken the place of any part of it. */
export function enter(directory: string): ShellCommand {
  const word = byteWord(directory);
  return sh`cd -P ${word} || exit; [ "$PWD" = ${word} ] || exit ${STALE}`;
}

/** The owner first, because a change of owner clears setuid. */
export function attributeCommands({ user, group, mode }: Attributes, paths: ShellValue): ShellCommand[] {
  return [
    ...(user || group ? [sh`${chown({ user, group })} ${paths} || exit`] : []),
    ...(mode ? [sh`${chmod(mode)} ${paths} || exit`] : []),
  ];
}

export function chown({ user, group }: Attributes): ShellCommand {
  return user ? sh`chown -h ${group ? `${user}:${group}` : user}` : sh`chgrp -h ${group ?? ''}`;
}

// With fewer than five digits, GNU chmod leaves a directory's setgid bit alone.
export function chmod(mode: string): ShellCommand {
  return /^\d/.test(mode) ? sh`chmod ${mode.padStart(5, '0')}` : sh`chmod -- ${mode}`;
}

export function attributeChanges(subject: string, before: FileEntry | null, after: FileEntry): Change[] {
  return (['user', 'group', 'mode'] as const)
    .filter((attribute) => before?.[attribute] !== after[attribute] && (after.type !== 'link' || attribute !== 'mode'))
    .map((attribute) => ({
      kind: 'attribute',
      subject,
      attribute,
      before: before?.[attribute],
      after: after[attribute],
    }));
}
