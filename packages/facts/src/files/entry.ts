export type EntryType = 'file' | 'directory' | 'link' | 'socket' | 'fifo' | 'block' | 'character';

/** What is at a path. */
export interface FileEntry {
  readonly type: EntryType;
  /** The owner's name, or the uid where it has none. */
  readonly user: string;
  /** The group's name, or the gid where it has none. */
  readonly group: string;
  /** -1 in a preview, where a pending operation sets the owner by name. */
  readonly uid: number;
  /** -1 in a preview, where a pending operation sets the group by name. */
  readonly gid: number;
  /** In octal, such as `'644'` or `'2750'`. */
  readonly mode: string;
  /** In bytes. -1 in a preview, for content that a pending command will produce. */
  readonly size: number;
  /** The time of the last write, in seconds since 1970. */
  readonly mtime: number;
  /** The time of the last read, in seconds since 1970. */
  readonly atime: number;
  /** The number of hard links. */
  readonly links: number;
  /** Equal for hard links to one file. */
  readonly id: string;
  /** What a symbolic link points to, as it is written. */
  readonly target?: string;
}

export const SETGID = 0o2000;

export function modeText(bits: number): string {
  return (bits & 0o7777).toString(8).padStart(3, '0');
}

export function modeBits(mode: string): number {
  return Number.parseInt(mode, 8);
}

/** Whether every user may read a file, or enter a directory. */
export function isOpenToAll({ type, mode }: Pick<FileEntry, 'type' | 'mode'>): boolean {
  const bits = type === 'directory' ? 0o001 : 0o004;
  return (modeBits(mode) & bits) === bits;
}

/** The fields of an entry that a change of owner sets. Either may be a name or a number. */
export function ownerFields(user: string | undefined, group: string | undefined): Partial<FileEntry> {
  const idOf = (owner: string): number => (/^\d+$/.test(owner) ? Number(owner) : -1);
  return { ...(user && { user, uid: idOf(user) }), ...(group && { group, gid: idOf(group) }) };
}
