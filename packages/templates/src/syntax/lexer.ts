import { escapeRegExp } from '@fig-deploy/core';
import { fail, locate } from '../template-error.ts';
import { SPACE, strip } from '../text/characters.ts';
import { decodeString } from './string-literal.ts';
import type { Syntax } from './syntax.ts';

export interface Token {
  type: 'data' | `${'block' | 'variable'}-${'start' | 'end'}` | 'symbol' | 'string' | 'int' | 'float' | 'operator';
  value: string;
  lineno: number;
}

const NEWLINE = /\r\n|\r|\n/g;
const BLANKS = new RegExp(`[${SPACE}]*`, 'y');
const DIGITS = '\\d+(?:_\\d+)*';
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const CODE: [Token['type'], RegExp][] = [
  ['float', new RegExp(`(?<!\\.)${DIGITS}(?:(?:\\.${DIGITS})?e[+-]?${DIGITS}|\\.${DIGITS})`, 'iy')],
  ['int', /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy],
  ['symbol', /[\p{XID_Start}_]\p{XID_Continue}*/uy],
  ['string', /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/sy],
  ['operator', /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,]/y],
];

/** Whitespace control, comments and `raw` are settled here, so the parser never sees them. */
export function tokenize(source: string, file: string, syntax: Syntax): Token[] {
  const lexer = new Lexer(syntax.keepTrailingNewline ? source : source.replace(/(\r\n|\r|\n)$/, ''), syntax);
  try {
    return lexer.run();
  } catch (error) {
    throw locate(error, { file, line: lexer.line });
  }
}

class Lexer {
  line = 1;
  #index = 0;
  readonly #source: string;
  readonly #syntax: Syntax;
  readonly #patterns: ReturnType<typeof patternsFor>;
  readonly #tokens: Token[] = [];

  constructor(source: string, syntax: Syntax) {
    this.#source = source;
    this.#syntax = syntax;
    this.#patterns = patternsFor(syntax);
    if (syntax.header) this.#pass(/^.*\r?\n?/.exec(source));
  }

  run(): Token[] {
    const { start, rawEnd, commentEnd, blockEnd, variableEnd } = this.#patterns;
    const { variableStartString, blockStartString, commentEndString } = this.#syntax;
    for (let tag = this.#find(start); tag; tag = this.#find(start)) {
      const { rawSign, opener, sign } = tag.groups ?? {};
      this.#textBefore(tag, rawSign ?? sign, opener !== variableStartString);
      if (rawSign !== undefined) {
        const end = this.#find(rawEnd) ?? fail('This "raw" has no "endraw".');
        this.#textBefore(end, end[1], true);
      } else if (opener === variableStartString) this.#code('variable', variableEnd);
      else if (opener === blockStartString) this.#code('block', blockEnd);
      else
        this.#pass(
          this.#find(commentEnd) ??
            fail(`This comment has no "${commentEndString}". Put text that only looks like one in a "raw" block.`),
        );
    }
    this.#text(this.#source.slice(this.#index));
    return this.#tokens;
  }

  #textBefore(tag: RegExpExecArray, sign: string | undefined, unindents: boolean): void {
    let text = this.#source.slice(this.#index, tag.index);
    if (sign === '-') text = strip(text, 'end');
    else if (sign !== '+' && unindents && this.#syntax.lstripBlocks) {
      const lineStart = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
      const startsLine = lineStart > 0 || /[\r\n]/.test(this.#source[this.#index - 1] ?? '\n');
      if (startsLine && strip(text.slice(lineStart)) === '') text = text.slice(0, lineStart);
    }
    this.#text(text);
    this.#pass(tag);
  }

  #text(text: string): void {
    if (text) this.#emit('data', this.#withNewlines(text));
  }

  #code(kind: 'block' | 'variable', ending: RegExp): void {
    const opened = this.line;
    const closers: string[] = [];
    this.#emit(`${kind}-start`, '');
    for (;;) {
      this.#pass(this.#find(BLANKS));
      const end = closers.length === 0 ? this.#find(ending) : null;
      if (end) {
        this.#emit(`${kind}-end`, '');
        this.#pass(end);
        return;
      }
      if (this.#index === this.#source.length) {
        this.line = opened;
        fail(`This tag has no "${this.#syntax[`${kind}EndString`]}".`);
      }
      const { type, value } = this.#word(kind === 'variable' && this.#syntax.rawStrings === true);
      if (type !== 'operator') continue;
      const closer = CLOSERS[value];
      if (closer) closers.push(closer);
      else if (')]}'.includes(value) && closers.pop() !== value)
        fail(`Unexpected "${value}": the brackets do not match.`);
    }
  }

  #word(raw: boolean): Token {
    for (const [type, pattern] of CODE) {
      const match = this.#find(pattern);
      if (!match) continue;
      const text = type === 'string' ? this.#withNewlines(match[0].slice(1, -1)) : match[0];
      const token = this.#emit(type, type === 'string' && !raw ? decodeString(text) : text);
      this.#pass(match);
      return token;
    }
    const [character] = this.#source.slice(this.#index, this.#index + 2);
    return fail(
      character === '"' || character === "'" ? 'This string has no closing quote.' : `Unexpected "${character}".`,
    );
  }

  #withNewlines(text: string): string {
    const { newlineSequence } = this.#syntax;
    return newlineSequence === 'keep' ? text : text.replace(NEWLINE, newlineSequence);
  }

  #emit(type: Token['type'], value: string): Token {
    const token = { type, value, lineno: this.line };
    this.#tokens.push(token);
    return token;
  }

  #find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#index;
    return pattern.exec(this.#source);
  }

  #pass(match: RegExpExecArray | null): void {
    if (!match) return;
    const end = match.index + match[0].length;
    this.line += this.#source.slice(this.#index, end).match(NEWLINE)?.length ?? 0;
    this.#index = end;
  }
}

function patternsFor(syntax: Syntax): Record<'start' | 'rawEnd' | 'commentEnd' | 'blockEnd' | 'variableEnd', RegExp> {
  const blanks = BLANKS.source;
  const closing = (delimiter: string): string => `-${escapeRegExp(delimiter)}${blanks}|${escapeRegExp(delimiter)}`;
  const trimming = (delimiter: string): string =>
    `\\+${escapeRegExp(delimiter)}|${closing(delimiter)}${syntax.trimBlocks ? `(?:${NEWLINE.source})?` : ''}`;
  const block = escapeRegExp(syntax.blockStartString);
  const openers = [syntax.blockStartString, syntax.variableStartString, syntax.commentStartString]
    .sort((a, b) => b.length - a.length)
    .map(escapeRegExp);
  const raw = `${block}(?<rawSign>[-+]?)${blanks}raw${blanks}(?:${closing(syntax.blockEndString)})`;
  return {
    start: new RegExp(`${raw}|(?<opener>${openers.join('|')})(?<sign>[-+]?)`, 'g'),
    rawEnd: new RegExp(`${block}([-+]?)${blanks}endraw${blanks}(?:${trimming(syntax.blockEndString)})`, 'g'),
    commentEnd: new RegExp(trimming(syntax.commentEndString), 'g'),
    blockEnd: new RegExp(trimming(syntax.blockEndString), 'y'),
    variableEnd: new RegExp(closing(syntax.variableEndString), 'y'),
  };
}
