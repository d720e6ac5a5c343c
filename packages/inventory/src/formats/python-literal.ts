import { LIMITS } from '../limits.ts';
import { exactInteger } from './numbers.ts';

const DIGITS = String.raw`\d(?:_?\d)*`;
const EXPONENT = `e[-+]?${DIGITS}`;
const FLOAT = new RegExp(`(?:(?:${DIGITS})?\\.${DIGITS}|${DIGITS}\\.)(?:${EXPONENT})?|${DIGITS}${EXPONENT}`, 'iy');
const INTEGER = /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const STRING = /([rub]?)('''|"""|'(?!'')|"(?!""))((?:[^\\]|\\.)*?)\2/isy;
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/gs;
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const CONSTANTS = { True: true, False: false, None: null };

const NOT_A_LITERAL = Symbol('not a literal');

/** The value of a Python literal, which is how Ansible types INI values. Any other text is its own value. */
export function pythonLiteral(text: string): unknown {
  try {
    return new Parser(text).whole();
  } catch (thrown) {
    if (thrown === NOT_A_LITERAL) return text;
    throw thrown;
  }
}

class Parser {
  readonly #text: string;
  #offset = 0;
  #depth = 0;

  constructor(text: string) {
    this.#text = text;
  }

  whole(): unknown {
    return this.#tuple(/#.*|$/sy);
  }

  // One value without a comma is that value.
  #tuple(end: RegExp): unknown {
    const first = this.#value();
    if (this.#take(end)) return first;
    this.#expect(/,/y);
    return [first, ...this.#items(end, () => this.#value())];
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
    if (++this.#depth > LIMITS.depth) throw NOT_A_LITERAL;
    const value = this.#collection(opener);
    this.#depth--;
    return value;
  }

  #collection(opener: string): unknown {
    if (opener === '[') return this.#items(/]/y, () => this.#value());
    if (opener === '(') return this.#take(/\)/y) ? [] : this.#tuple(/\)/y);
    return Object.fromEntries(
      this.#items(/}/y, () => {
        const key = this.#scalar();
        this.#expect(/:/y);
        return [String(key), this.#value()];
      }),
    );
  }

  #scalar(): unknown {
    const constant = this.#take(/True|False|None/y)?.[0];
    if (constant) return CONSTANTS[constant as keyof typeof CONSTANTS];
    const strings: string[] = [];
    for (let found = this.#take(STRING); found; found = this.#take(STRING)) {
      const [, prefix = '', , body = ''] = found;
      strings.push(prefix.toLowerCase() === 'r' ? body : body.replace(ESCAPE, unescaped));
    }
    if (strings.length > 0) return strings.join('');
    const sign = this.#take(/[-+]/y)?.[0] === '-' ? -1 : 1;
    const float = this.#take(FLOAT)?.[0];
    if (float) return sign * Number(float.replaceAll('_', ''));
    return exactInteger(BigInt(sign) * BigInt(this.#expect(INTEGER).replaceAll('_', '')));
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    while (this.#text[this.#offset] === ' ' || this.#text[this.#offset] === '\t') this.#offset++;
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

function unescaped(whole: string, octal?: string, byte?: string, short?: string, long?: string, other = ''): string {
  const hex = byte ?? short ?? long;
  if (hex) return String.fromCodePoint(Number.parseInt(hex, 16));
  if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
  if ('xuUN'.includes(other)) throw NOT_A_LITERAL;
  return ESCAPES[other] ?? (`\\'"`.includes(other) ? other : whole);
}
