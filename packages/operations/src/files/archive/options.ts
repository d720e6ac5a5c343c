/** What the options of tar or unzip say about the files that `dest` holds already. */
export interface MergePolicy {
  /** `keep` leaves them, and `older` replaces only those that are older than the archive's. */
  readonly existing: 'replace' | 'keep' | 'older';
  /** Add nothing that `dest` lacks. */
  readonly onlyExisting: boolean;
  /** Follow a link to a directory even out of `dest`. */
  readonly followsOut: boolean;
  /** Options for `mv` that keep a copy of what it replaces. */
  readonly backup: readonly string[];
  /** The options for the tool itself, which unpacks into an empty directory. */
  readonly options: readonly string[];
}

const TAR_CLUSTER = /^-[a-zA-Z]+$/;
// GNU tar takes any abbreviation that is not ambiguous.
const TAR_KEEPS = /^--(skip-o[a-z-]*|keep-o[a-z-]*)$/;
const TAR_KEEPS_NEWER = /^--keep-n[a-z-]*$/;
const TAR_FOLLOWS = /^--keep-d[a-z-]*$/;
const TAR_BACKUP = /^--(backup(=|$)|suffix=)/;
const ABOUT_DEST = /^(--(recursive-unlink|no-overwrite-dir|overwrite-dir|directory(=.*)?)|-[Cd])$/;

export function tarPolicy(options: readonly string[]): MergePolicy {
  const has = (pattern: RegExp): boolean => options.some((option) => pattern.test(option));
  const keeps = has(TAR_KEEPS) || options.some((option) => TAR_CLUSTER.test(option) && /^-[^CKTXVI]*k/.test(option));
  const ours = [TAR_KEEPS, TAR_KEEPS_NEWER, TAR_FOLLOWS, TAR_BACKUP];
  return {
    existing: keeps ? 'keep' : has(TAR_KEEPS_NEWER) ? 'older' : 'replace',
    onlyExisting: false,
    followsOut: has(TAR_FOLLOWS),
    backup: options.filter((option) => TAR_BACKUP.test(option)),
    options: options.filter((option) => !ours.some((pattern) => pattern.test(option))),
  };
}

export function zipPolicy(options: readonly string[]): MergePolicy {
  // What follows `P`, `d`, `I` or `O` is a value.
  const cluster = /^-[a-ce-zA-HJ-NQ-Z]+/;
  const letters = options.map((option) => cluster.exec(option)?.[0] ?? '').join('');
  return {
    existing: letters.includes('n') ? 'keep' : /[uf]/.test(letters) ? 'older' : 'replace',
    onlyExisting: letters.includes('f'),
    followsOut: false,
    backup: letters.includes('B') ? ['--backup=simple'] : [],
    options: options
      .map((option) => option.replace(cluster, (flags) => flags.replace(/[nufB]/g, '')))
      .filter((option) => option !== '-'),
  };
}

/** The options that are about `dest`, which the tool never sees, and that the merge does not stand in for. */
export function ineffectiveOptions(options: readonly string[]): string[] {
  return options.filter((option) => ABOUT_DEST.test(option));
}
