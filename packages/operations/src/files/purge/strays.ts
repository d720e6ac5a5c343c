import { posix } from 'node:path';
import { fnmatch } from '@fig-deploy/core';
import { TEMPORARY_PREFIX } from '@fig-deploy/facts';

/** What stays in a directory. All but `patterns` and `endings` are paths relative to it. */
export interface Spared {
  readonly named: ReadonlySet<string>;
  readonly backedUp: readonly string[];
  /** The user's `keep`. */
  readonly patterns: readonly string[];
  /** Relative paths whose starting point is not known, so that any path which ends in one stays. */
  readonly endings: readonly string[];
}

/**
 * The outermost of a directory's paths that hold nothing to be spared. `names` has each directory before what it holds,
 * and `root` is the directory's own path.
 */
export function straysAmong(root: string, names: readonly string[], spared: Spared): string[] {
  const patterns = spared.patterns.map((pattern) => fnmatch(pattern.replace(/^\.\/|\/+$/g, '')));
  const isSpared = (name: string): boolean =>
    spared.named.has(name) ||
    name === 'lost+found' ||
    posix.basename(name).startsWith(TEMPORARY_PREFIX) ||
    spared.backedUp.some((original) => name.startsWith(`${original}.`)) ||
    spared.endings.some((ending) => `${root}/${name}`.endsWith(`/${ending}`)) ||
    patterns.some((matches) => matches(name) || matches(posix.basename(name)));
  const whole = new Set(names.filter(isSpared));
  const onTheWay = new Set([...whole, ...spared.named].flatMap(ancestorsOf));
  return names.filter(
    (name) =>
      !whole.has(name) && !onTheWay.has(name) && ancestorsOf(name).every((up) => onTheWay.has(up) && !whole.has(up)),
  );
}

function ancestorsOf(name: string): string[] {
  return [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
}
