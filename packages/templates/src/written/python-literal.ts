import { isPlainObject } from '@fig-deploy/core';
import { exactFloat, exactInteger, exactMap, tuples } from './exact.ts';

const DEEPEST = 100;

const DIGITS = String.raw`\d(?:_?\d)*`;
const EXPONENT = `e[-+]?${DIGITS}`;
const FLOAT = new RegExp(`(?:(?:${DIGITS})?\\.${DIGITS}|${DIGITS}\\.)(?:${EXPONENT})?|${DIGITS}${EXPONENT}`, 'iy');
const INTEGER = /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const STRING = /([rub]?)('''|"""|'(?!'')|"(?!""))((?:[^\\]|\\.)*?)\2/isy;
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/gs;
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const CONSTANTS: Readonly<Record<string, unknown>> = { True: true, False: false, None: null };
const JSON_CONSTANTS = { ...CONSTANTS, true: true, false: false, null: null };
const BLANKS = /[ \t]*/y;
const BLANKS_AND_LINES = /(?:[ \t\f\r\n]|\\\n|#.*)*/y;

const NOT_A_LITERAL = Symbol('not a literal');

/**
 * The value of a Python literal, if the text is one. `json` allows `true`, `false` and `null` as well. It `isForeign`, and
 * its value of no use, if it holds a set, a complex number, an ellipsis or, inside brackets, bytes.
 */
export function parseLiteral(text: string, { json = false } = {}): { value: unknown; isForeign: boolean } | undefined {
  try {
    const parser = new Parser(text, json ? JSON_CONSTANTS : CONSTANTS);
    return { value: parser.whole(), isForeign: parser.isForeign };
  } catch (thrown) {
    if (thrown === NOT_A_LITERAL) return undefined;
    throw thrown;
  }
}

class Parser {
  isForeign = false;
  readonly #text: string;
  readonly #constants: Readonly<Record<string, unknown>>;
  #offset = 0;
  #depth = 0;

  constructor(text: string, constants: Readonly<Record<string, unknown>>) {
    this.#text = text;
    this.#constants = constants;
  }

  whole(): unknown {
    return this.#tuple(/(?:#.*)?(?:[\r\n][ \t]*(?:#.*)?)*$/y);
  }

  // One value without a comma is that value.
  #tuple(end: RegExp): unknown {
    const first = this.#value();
    if (this.#take(end)) return first;
    this.#expect(/,/y);
    return tuple([first, ...this.#items(end, () => this.#value())]);
  }

  #items<T>(end: RegExp, item: () => T): T[] {
    const items: T[] = [];
    while (!this.#take(end)) {
      items.push(item());
      if (this.#take(end)) break;
      this.#expect(/,/y);
    }
    return items;
  }

  #value(): unknown {
    const opener = this.#take(/[[({]/y)?.[0];
    if (!opener) return this.#scalar();
    if (++this.#depth > DEEPEST) throw NOT_A_LITERAL;
    const value = this.#collection(opener);
    this.#depth--;
    return value;
  }

  #collection(opener: string): unknown {
    if (opener === '[') return this.#items(/]/y, () => this.#value());
    if (opener === '(') return this.#take(/\)/y) ? tuple([]) : this.#tuple(/\)/y);
    const items = this.#items(/}/y, () => [this.#value(), ...(this.#take(/:/y) ? [this.#value()] : [])]);
    if (items.every((item) => item.length === 2)) {
      if (items.some(([key]) => Array.isArray(key) || isPlainObject(key))) throw NOT_A_LITERAL;
      return exactMap(items.map(([key, value]) => ({ key, name: String(key), value })));
    }
    if (items.some((item) => item.length === 2)) throw NOT_A_LITERAL;
    this.isForeign = true;
    return items.flat();
  }

  #scalar(): unknown {
    const constant = this.#take(/(?:[Tt]rue|[Ff]alse|None|null)\b/y)?.[0];
    if (constant && !Object.hasOwn(this.#constants, constant)) throw NOT_A_LITERAL;
    if (constant) return this.#constants[constant];
    if (this.#take(/\.\.\.|[-+]?[\d.]+j\b/iy)) {
      this.isForeign = true;
      return null;
    }
    const strings: string[] = [];
    for (let found = this.#take(STRING); found; found = this.#take(STRING)) {
      const [, prefix = '', quote = '', body = ''] = found;
      this.isForeign ||= this.#depth > 0 && /b/i.test(prefix);
      if (quote.length === 1 && /[\r\n]/.test(body.replace(/\\./gs, ''))) throw NOT_A_LITERAL;
      strings.push(prefix.toLowerCase() === 'r' ? body : body.replace(ESCAPE, unescaped));
    }
    if (strings.length > 0) return strings.join('');
    const sign = this.#take(/[-+]/y)?.[0] === '-' ? -1 : 1;
    const float = this.#take(FLOAT)?.[0];
    if (float) return exactFloat(sign * Number(float.replaceAll('_', '')));
    return exactInteger(BigInt(sign) * BigInt(this.#expect(INTEGER).replaceAll('_', '')));
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const blanks = this.#depth > 0 ? BLANKS_AND_LINES : BLANKS;
    blanks.lastIndex = this.#offset;
    this.#offset += blanks.exec(this.#text)?.[0].length ?? 0;
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.#text);
    if (found) this.#offset += found[0].length;
    return found;
  }

  #expect(pattern: RegExp): string {
    const found = this.#take(pattern);
    if (!found) throw NOT_A_LITERAL;
    return found[0];
  }
}

function tuple(items: unknown[]): unknown[] {
  tuples.add(items);
  return items;
}

function unescaped(whole: string, octal?: string, byte?: string, short?: string, long?: string, other = ''): string {
  const hex = byte ?? short ?? long;
  if (hex) return String.fromCodePoint(Number.parseInt(hex, 16));
  if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
  if ('xuUN'.includes(other)) throw NOT_A_LITERAL;
  if (other === '\n') return '';
  return ESCAPES[other] ?? (`\\'"`.includes(other) ? other : whole);
}
