import { arg } from '@fig-deploy/core';

const PIECE = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\])/gs;
const WORD = new RegExp(`(?:${PIECE.source})+`, 'gs');

/** Splits text at spaces, minding quotes and backslashes as a shell does, but expanding nothing. */
export function splitWords(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) =>
    word.replace(
      PIECE,
      (_, single?: string, double?: string, escaped?: string, plain?: string) =>
        single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? plain ?? '',
    ),
  );
}

/** A program's arguments: a list of words, or one string to split. */
export const words = arg
  .custom<string | readonly string[]>(
    'string | string[]',
    (value) => typeof value === 'string' || (Array.isArray(value) && value.every((word) => typeof word === 'string')),
    (text) => arg.list(arg.string()).fromText(text),
  )
  .check((value) => typeof value !== 'string' || value.replace(WORD, '').trim() === '', 'must close its quotes')
  .transform((value) => (typeof value === 'string' ? splitWords(value) : [...value]));
