import { type FileEntry, modeBits, modeText, ownerFields, SETGID } from '../entry.ts';
import { applyMode } from '../mode.ts';
import type { Owner } from '../read/creator.ts';
import type { Attributes, Body } from './effects.ts';

/** What decides the attributes of something new. */
export interface Surroundings {
  readonly account: Owner;
  readonly umask: number;
  readonly parent: FileEntry;
}

let lastId = 0;

/** The entry that the host will give something new. */
export function newEntry(
  type: 'file' | 'directory' | 'link',
  { account, umask, parent }: Surroundings,
  attributes: Attributes = {},
): FileEntry {
  const inherits = modeBits(parent.mode) & SETGID;
  const bits = { file: 0o666 & ~umask, directory: (0o777 & ~umask) | inherits, link: 0o777 }[type];
  const now = Math.floor(Date.now() / 1000);
  const { group, gid } = inherits ? parent : account;
  const entry: FileEntry = {
    type,
    user: account.user,
    group,
    uid: account.uid,
    gid,
    mode: modeText(bits),
    size: 0,
    mtime: now,
    atime: now,
    links: 1,
    id: `pending:${++lastId}`,
  };
  return withAttributes(entry, attributes, umask);
}

/** Whether an entry is one that a pending command will make. */
export function isPending({ id }: FileEntry): boolean {
  return id.startsWith('pending:');
}

export function withAttributes(entry: FileEntry, { user, group, mode }: Attributes, umask: number): FileEntry {
  if (!user && !group && (!mode || mode === entry.mode)) return entry;
  const isKept = (wanted: string | undefined, name: string, id: number): boolean =>
    wanted === name || wanted === String(id);
  const owners = ownerFields(
    isKept(user, entry.user, entry.uid) ? undefined : user,
    isKept(group, entry.group, entry.gid) ? undefined : group,
  );
  if (!mode || entry.type === 'link') return { ...entry, ...owners };
  const bits = applyMode(mode, modeBits(entry.mode), entry.type === 'directory', umask);
  return { ...entry, ...owners, mode: modeText(bits) };
}

export function withBody(entry: FileEntry, body: Body): FileEntry {
  return { ...entry, size: body.size ?? -1, mtime: Math.floor(Date.now() / 1000) };
}
