import { fail } from '../template-error.ts';
import { SPACE, WORD } from '../text/characters.ts';

const IS_WORD = `[${WORD}]`;
const CLASSES: Record<string, string> = { d: '\\p{Nd}', D: '\\P{Nd}', w: WORD, s: SPACE };
const ANCHORS: Record<string, string> = {
  A: '(?<![^])',
  Z: '(?![^])',
  b: `(?:(?<=${IS_WORD})(?!${IS_WORD})|(?<!${IS_WORD})(?=${IS_WORD}))`,
  B: `(?:(?<=${IS_WORD})(?=${IS_WORD})|(?<!${IS_WORD})(?!${IS_WORD})(?:(?<=[^])|(?=[^])))`,
};
const PIECE = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<|\(\?P=\w+\)|\(\?#[^)]*\)|\{(?:\d+|\d*,\d*)\}|./gsu;

/** Translates a pattern of Python's `re`. What JavaScript has no equal for is refused. */
export function pythonPattern(pattern: string, ignoreCase: boolean, multiline: boolean): RegExp {
  const [prefix = '', inline = ''] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  const byLine = multiline || inline.includes('m');
  const special = new Map([
    // Only \n ends a line, and `$` also matches before a final one.
    ['^', byLine ? '(?<![^\\n])' : '^'],
    ['$', byLine ? '(?![^\\n])' : '(?=\\n?$)'],
    ['.', inline.includes('s') ? '[^]' : '[^\\n]'],
    ['(?P<', '(?<'],
    ['{', '\\{'],
    ['}', '\\}'],
    [']', '\\]'],
  ]);
  const source = pattern.slice(prefix.length).replace(PIECE, (piece) => special.get(piece) ?? translate(piece));
  try {
    return new RegExp(source, ignoreCase || inline.includes('i') ? 'giu' : 'gu');
  } catch (error) {
    return fail(`The pattern ${pattern} is invalid or not supported: ${String(error).replace(/^.*: /s, '')}.`);
  }
}

function translate(piece: string): string {
  if (piece.startsWith('(?P=')) return `\\k<${piece.slice(4, -1)}>`;
  if (piece.startsWith('(?#')) return '';
  if (piece.startsWith('{,')) return `{0${piece.slice(1)}`;
  if (piece.startsWith('[') && piece.length > 1) return characterClass(piece);
  if (!piece.startsWith('\\')) return piece;
  return ANCHORS[piece.slice(1)] ?? (/[dws]/i.test(piece) ? characterClass(`[${piece}]`) : escaped(piece));
}

// A JavaScript class cannot hold the complement of another, so \W and \S become alternatives.
function characterClass(piece: string): string {
  const negated = piece.startsWith('[^');
  const complements: string[] = [];
  const members = piece.slice(negated ? 2 : 1, -1).replace(/\\(.)|\]/gsu, (member, letter = '') => {
    if (letter !== 'W' && letter !== 'S') return letter ? (CLASSES[letter] ?? escaped(member)) : '\\]';
    complements.push(`[^${CLASSES[letter.toLowerCase()]}]`);
    return '';
  });
  const any = [`[${members.replace(/^\^/, '\\^')}]`, ...complements].join('|');
  return negated ? `(?:(?!${any})[^])` : `(?:${any})`;
}

// Python lets any punctuation be escaped; JavaScript only some.
function escaped(piece: string): string {
  if (/^\\[cpPk]/.test(piece)) fail(`${piece} is not an escape in a pattern.`);
  return /^\\[a-z\d]|^\\$/i.test(piece) ? piece : `\\u{${piece.codePointAt(1)?.toString(16)}}`;
}
