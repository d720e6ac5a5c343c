import { fail } from '../template-error.ts';
import { lengthOf, SPACE, WORD } from '../text/characters.ts';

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

/** After an empty match Python tries for a longer one at the same place, where JavaScript moves on. */
export function* findAll(text: string, pattern: RegExp): Iterable<RegExpExecArray> {
  const mayPreferEmpty = /\||[*+?}]\?/.test(pattern.source);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    yield match;
    if (match[0] !== '') continue;
    const { index } = match;
    const longer = mayPreferEmpty ? nonEmptyMatch(text, pattern, index) : null;
    if (longer) yield longer;
    const [skipped = ' '] = text.slice(index, index + 2);
    pattern.lastIndex = index + (longer?.[0] ?? skipped).length;
  }
}

function nonEmptyMatch(text: string, { source, flags }: RegExp, index: number): RegExpExecArray | null {
  const pattern = new RegExp(`(?:${source})(?<!^[^]{${lengthOf(text.slice(0, index))}})`, `${flags}y`);
  pattern.lastIndex = index;
  return pattern.exec(text);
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
