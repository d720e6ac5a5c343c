import { posix } from 'node:path';

/**
 * A part of a host's state: an absolute path for files, or a name such as `packages`, `services` or `databases/mysql`.
 * It includes whatever is under it.
 */
export type Area = string;

/** Stands for every area. */
export const EVERYTHING: Area = '';

const NAMED =
  /^(packages|services|accounts|cron|kernel|mounts|network|firewall|databases|containers|selinux|zfs)(\/|$)/;

/** Nobody knows where a relative path leads, or what an unknown name means, so both stand for all files. */
export function toArea(text: string): Area {
  if (text.startsWith('/')) return /\/(\.|\/|$)/.test(text) ? posix.resolve(text) : text;
  return text === EVERYTHING || NAMED.test(text) ? text : '/';
}

export function overlap(some: readonly Area[], others: readonly Area[]): boolean {
  return some.some((one) => others.some((other) => holds(one, other) || holds(other, one)));
}

function holds(outer: Area, inner: Area): boolean {
  if (outer === EVERYTHING || outer === inner) return true;
  return inner.startsWith(outer === '/' ? outer : `${outer}/`);
}
