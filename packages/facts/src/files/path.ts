import { posix } from 'node:path';
import { type Arg, arg, quote, type ShellCommand, sh } from '@fig-deploy/core';
import { hasStrayBytes, splitAtStrayBytes } from './byte-text.ts';

/** A path on a host: absolute, relative to the working directory, or under `~`. */
export function pathArg(): Arg<string> {
  return arg
    .name()
    .check(
      (path) => !/^~[\w.-]+(\/|$)/.test(path),
      "cannot name another user's home (write it out, or put ./ before a name that starts with ~)",
    );
}

/** Text as one shell word, also where it holds bytes that are not UTF-8. */
export function byteWord(text: string): ShellCommand {
  if (!hasStrayBytes(text)) return sh.raw(quote(text));
  const parts = splitAtStrayBytes(text);
  return sh.raw(
    parts.map((part) => (typeof part === 'number' ? `"$(printf '\\${part.toString(8)}')"` : quote(part))).join(''),
  );
}

/** A path as one shell word that never starts with a dash, with `~` for the home directory. */
export function pathWord(path: string): ShellCommand {
  if (isUnderHome(path)) return sh`"\${HOME:?}"${byteWord(path.slice(1))}`;
  return byteWord(path.startsWith('/') ? path : `./${path}`);
}

export function isUnderHome(path: string): boolean {
  return path === '~' || path.startsWith('~/');
}

/** Whether a physical path is one of the kernel's files, whose size says nothing and which need not read as it was written. */
export function isKernelFile(path: string): boolean {
  return /^\/(proc|sys)\//.test(path);
}

/** The names in a path. `..` stays, since only the file system knows where it leads. */
export function namesIn(path: string): string[] {
  return path.split('/').filter((name) => name !== '' && name !== '.');
}

export function childPath(directory: string, name: string): string {
  return directory === '/' ? `/${name}` : `${directory}/${name}`;
}

export function lastName(path: string): string {
  return namesIn(path).at(-1) ?? '';
}

/** Where one name leads from a physical directory. */
export function stepInto(directory: string, name: string): string {
  return name === '..' ? posix.dirname(directory) : childPath(directory, name);
}
