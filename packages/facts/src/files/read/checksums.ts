import { createHash } from 'node:crypto';
import { type ShellCommand, sh } from '@fig-deploy/core';

export type Algorithm = 'md5' | 'sha1' | 'sha256' | 'sha384';

/** Up to this size, hashing a file costs less than finding out first whether its size already differs. */
export const ALWAYS_HASHED = 1024 * 1024;
/** A larger file is hashed by a request of its own, so that looking at it again after it was written costs nothing. */
export const HASHED_APART = 16 * 1024 * 1024;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r' };

export function sha256Of(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Sets a variable named after the algorithm to a command that prints lines of `<hash> <name>`. */
export function chooseHasher(algorithm: Algorithm): ShellCommand {
  const name = sh.raw(algorithm);
  return sh`if command -v ${name}sum >/dev/null 2>&1; then ${name}=${name}sum
elif command -v ${name} >/dev/null 2>&1; then ${name}='${name} -r'
elif command -v openssl >/dev/null 2>&1; then ${name}='openssl dgst -${name} -r'
else echo 'This host has none of ${name}sum, ${name} and openssl. Install one.' >&2; exit 1; fi`;
}

/** The sizes that `hashIfSized` has to be told about. */
export function largeSizes(sizes: Iterable<number>): number[] {
  return [...new Set(sizes)].filter((size) => size > ALWAYS_HASHED && size <= HASHED_APART);
}

/** The end of a `find` that hashes regular files, except large ones whose size is none of `sizes`. */
export function hashIfSized(sizes: Iterable<number>): ShellCommand {
  const exact = largeSizes(sizes).map((size) => sh`-o -size ${size}c`);
  return sh`-type f \( -size -${ALWAYS_HASHED + 1}c ${exact} \) -exec $sha256 {} +`;
}

/** Hashes by file name. Some tools escape a line break in a name, and some print it as it is. */
export function parseChecksums(text: string): Map<string, string> {
  const sums = new Map<string, string>();
  const repeated: string[] = [];
  if (text === '') return sums;
  for (const record of text.slice(0, -1).split(/\n(?=\\?[0-9a-f]{32,96} )/)) {
    const [, escaped, sum, written] = /^(\\?)([0-9a-f]{32,96}) [ *]?(.*)$/s.exec(record) ?? [];
    if (!sum || !written) throw new Error(`a checksum came in a form that is not known: ${record.split('\n', 1)}`);
    const name = escaped ? written.replace(/\\(.)/g, (_, code: string) => ESCAPES[code] ?? code) : written;
    if (sums.has(name) && sums.get(name) !== sum) repeated.push(name);
    sums.set(name, sum);
  }
  // A name that imitates a line of the output must not vouch for another file.
  for (const name of repeated) sums.delete(name);
  return sums;
}
