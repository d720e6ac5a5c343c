import { ArgumentError } from '@fig-deploy/core';

/**
 * Quotes a command line for a login shell of unknown kind. Inside single quotes fish still reads backslashes and
 * csh still reads `!`, so both are moved outside the quotes.
 */
export function portableCommandLine(words: readonly string[]): string {
  return words.map(portableWord).join(' ');
}

function portableWord(word: string): string {
  if (/[\0\n]/.test(word)) throw new ArgumentError(`${JSON.stringify(word)} cannot be passed through a login shell.`);
  if (/^[\w./-]+$/.test(word)) return word;
  return word.replace(/(['\\!])|[^'\\!]+/g, (run, special) => (special ? `\\${run}` : `'${run}'`)) || "''";
}
