import { yamlScalarKind } from '@fig-deploy/core';
import { fail } from '../template-error.ts';
import { escapeCharacter } from '../text/characters.ts';

/** Text; or a run of newlines; or a space where the line may fold, with what the next line must then start with. */
export type Piece = string | { newlines?: number; resume?: string };

const NOT_PLAIN = /^(?:---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[-?](?: |$))|:(?: |$)| #| $|\n/;
const NOT_PLAIN_IN_FLOW = /[,?[\]{}:]/;
const UNPRINTABLE = /[^\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const ESCAPES: Record<string, string> = {
  '\0': '0',
  '\x07': 'a',
  '\b': 'b',
  '\t': 't',
  '\n': 'n',
  '\v': 'v',
  '\f': 'f',
  '\r': 'r',
  '\x1b': 'e',
  '"': '"',
  '\\': '\\',
};

/** A string in the plainest of YAML's three styles that keeps its meaning. */
export function scalarPieces(text: string, inFlow: boolean): Piece[] {
  if (/[\x85\u2028\u2029]/.test(text)) fail('A Unicode line separator cannot be written as YAML.');
  if (UNPRINTABLE.test(text) || / \n|\n /.test(text)) return ['"', ...doubleQuoted(text), '"'];
  const quoted = yamlScalarKind(text) !== 'string' || NOT_PLAIN.test(text) || (inFlow && NOT_PLAIN_IN_FLOW.test(text));
  const pieces = (quoted ? text.replaceAll("'", "''") : text)
    .split(/(\n+|(?<=[^ ]) (?=[^ ]))/)
    .map((part, index): Piece => {
      if (index % 2 === 0) return part;
      return part === ' ' ? {} : { newlines: part.length };
    });
  return quoted ? ["'", ...pieces, "'"] : pieces;
}

function doubleQuoted(text: string): Piece[] {
  const characters = [...text];
  return characters.map((character, index) => {
    const [before = ' ', after] = [characters[index - 1], characters[index + 1]];
    if (character === ' ' && before !== ' ' && after) return { resume: after === ' ' ? '\\' : '' };
    if (ESCAPES[character]) return `\\${ESCAPES[character]}`;
    return UNPRINTABLE.test(character)
      ? escapeCharacter(character).replace(/(?<=..).+/, (hex) => hex.toUpperCase())
      : character;
  });
}
