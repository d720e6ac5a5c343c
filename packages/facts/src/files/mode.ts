import { modeBits } from './entry.ts';

const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const PERMISSIONS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };
const SHIFTS: Readonly<Record<string, number>> = { u: 6, g: 3, o: 0 };

/** The bits that result from `mode`. An octal mode is exact in all four digits; a symbolic one works as in GNU chmod. */
export function applyMode(mode: string, before: number, isDirectory: boolean, umask: number): number {
  if (/^\d/.test(mode)) return modeBits(mode);
  let bits = before;
  for (const clause of mode.split(',')) {
    const [letters = '', ...actions] = clause.split(/(?=[-+=])/);
    const named = /^[ugoa]/.test(letters);
    const who = named ? union(letters, WHO) : 0o7777;
    for (const action of named ? actions : [letters, ...actions]) {
      const wanted = action.slice(1);
      const shift = SHIFTS[wanted];
      const executable = wanted.includes('X') && (isDirectory || bits & 0o111) ? 0o111 : 0;
      const given = shift === undefined ? union(wanted, PERMISSIONS) | executable : ((bits >> shift) & 7) * 0o111;
      const value = given & (named ? who : ~umask);
      // A directory keeps its setuid and setgid bits unless they are named.
      const reset = isDirectory ? who & ~0o6000 : who;
      if (action[0] === '=') bits = (bits & ~reset) | value;
      else bits = action[0] === '+' ? bits | value : bits & ~value;
    }
  }
  return bits;
}

function union(letters: string, values: Readonly<Record<string, number>>): number {
  return [...letters].reduce((bits, letter) => bits | (values[letter] ?? 0), 0);
}
