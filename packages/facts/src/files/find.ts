import { posix } from 'node:path';
import { type Arg, arg, type FactContext, fact, fnmatch, type OutputOf } from '@fig-deploy/core';
import type { EntryType, FileEntry } from './entry.ts';
import { pathArg } from './path.ts';
import { Stat } from './stat.ts';
import { Tree } from './tree.ts';

const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i;

const SEARCH = {
  /** The directory to search. Links under it are not followed. */
  path: pathArg(),
  /** How many levels to go down; 1 gives what the directory itself holds. */
  maxdepth: arg
    .integer()
    .check((depth) => depth >= 0, 'must be 0 or more')
    .optional(),
  /** A shell pattern for the name, such as `*.conf`. */
  fname: arg.name().optional(),
  /** Like `fname`, ignoring case. */
  iname: arg.name().optional(),
  /** A pattern that the whole path must match somewhere. */
  regex: arg.regExp().optional(),
  /** The exact size: bytes, or text such as `'10M'`, in powers of 1024. */
  size: sizeArg().optional(),
  /** The smallest size to include. */
  minSize: sizeArg().optional(),
  /** The largest size to include. */
  maxSize: sizeArg().optional(),
};

/** The sorted paths of the regular files at or under a path. */
export const FindFiles = fact({ name: 'files.FindFiles', args: SEARCH, derive: findAll('file') });

/** The sorted paths of the symbolic links under a path. */
export const FindLinks = fact({ name: 'files.FindLinks', args: SEARCH, derive: findAll('link') });

/** The sorted paths of the directories at or under a path. */
export const FindDirectories = fact({ name: 'files.FindDirectories', args: SEARCH, derive: findAll('directory') });

function findAll(type: EntryType): (args: OutputOf<typeof SEARCH>, context: FactContext) => Promise<string[]> {
  return async (
    { path, maxdepth, fname = '*', iname = '*', regex, size, minSize = 0, maxSize = Infinity },
    { host },
  ) => {
    const [top, items] = await Promise.all([
      host.getFact(Stat, { path, follow: true }),
      host.getFact(Tree, { path, maxdepth }),
    ]);
    const tests = [fnmatch(fname), fnmatch(iname, true)];
    const fits = (found: string, entry: FileEntry | null): boolean =>
      entry?.type === type &&
      tests.every((test) => test(posix.basename(found))) &&
      (!regex || found.search(regex) >= 0) &&
      entry.size >= (size ?? minSize) &&
      entry.size <= (size ?? maxSize);
    const prefix = path.endsWith('/') ? path : `${path}/`;
    const inside = [...items].filter(([name, { entry }]) => fits(prefix + name, entry)).map(([name]) => prefix + name);
    return [...(fits(path, top) ? [path] : []), ...inside.sort()];
  };
}

function sizeArg(): Arg<string | number, number> {
  return arg
    .union(arg.integer(), arg.string())
    .check((size) => SIZE.test(String(size)), "must be a number of bytes, or text such as '10M'")
    .transform((size) => {
      const [, number, unit = ' '] = SIZE.exec(String(size)) ?? [];
      return Math.round(Number(number) * 1024 ** ' kmgt'.indexOf(unit.toLowerCase()));
    });
}
