import { exceed, LIMITS } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { strip } from '../text/characters.ts';
import { floatText } from '../text/decimal.ts';
import { PyObject, typeName, type Value } from './value.ts';

const TOO_LARGE = 10n ** BigInt(LIMITS.digits);

/** A float with a whole value, which a JavaScript number could not tell from an int. */
export class Float extends PyObject {
  readonly type = 'float';
  readonly value: number;

  constructor(value: number) {
    super();
    this.value = value;
  }

  override repr(): string {
    return floatText(this.value);
  }

  override truthy(): boolean {
    return this.value !== 0;
  }
}

export function float(value: number): number | Float {
  return Number.isSafeInteger(value) ? new Float(value) : value;
}

export function int(value: bigint): number | bigint {
  if (Number.isSafeInteger(Number(value))) return Number(value);
  return value < TOO_LARGE && -value < TOO_LARGE ? value : exceed('digits');
}

/** The value of an int or a bool. */
export function intOf(value: Value): number | bigint | undefined {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value : undefined;
  if (typeof value === 'boolean') return Number(value);
  return typeof value === 'bigint' ? value : undefined;
}

/** The value of any number. */
export function numberOf(value: Value): number | bigint | undefined {
  if (typeof value === 'number') return value;
  return value instanceof Float ? value.value : intOf(value);
}

export function asInt(value: Value): number {
  return Number(intOf(value) ?? fail(`Expected a whole number, not ${typeName(value)}.`));
}

export function asNumber(value: Value): number {
  return Number(numberOf(value) ?? fail(`Expected a number, not ${typeName(value)}.`));
}

export function truncate(value: number | bigint): bigint {
  if (typeof value === 'bigint') return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : fail(`${floatText(value)} is not a whole number.`);
}

const PREFIXES: Record<string, number> = { '0b': 2, '0o': 8, '0x': 16 };

/** Reads text as Python's `int(text, base)` does. */
export function parseInteger(text: string, base: number): number | bigint | undefined {
  const [, sign, rest = ''] = /^([+-]?)(.*)$/s.exec(numeral(text)) ?? [];
  const prefixed = PREFIXES[rest.slice(0, 2)];
  const radix = base === 0 ? (prefixed ?? 10) : base;
  const digits = prefixed === radix ? rest.replace(/^.._?/, '') : rest;
  if (radix < 2 || radix > 36 || !/^[\da-z]+(_[\da-z]+)*$/.test(digits)) return undefined;
  let total = 0n;
  for (const character of digits.replaceAll('_', '')) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit)) return undefined;
    total = total * BigInt(radix) + BigInt(digit);
    if (total >= TOO_LARGE) exceed('digits');
  }
  return int(sign === '-' ? -total : total);
}

/** Reads text as Python's `float(text)` does. */
export function parseDecimal(text: string): number | undefined {
  const plain = numeral(text).replace(/(?<=\d)_(?=\d)/g, '');
  if (/^[+-]?(inf|infinity|nan)$/.test(plain)) return Number(plain.replace(/inf.*/, 'Infinity'));
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(plain) ? Number(plain) : undefined;
}

// Python reads the digits of every script. Unicode lays each script's out in a run that starts at zero.
function numeral(text: string): string {
  return strip(text)
    .toLowerCase()
    .replace(/(?!\d)\p{Nd}/gu, (digit) => {
      let offset = 0;
      while (/\p{Nd}/u.test(String.fromCodePoint((digit.codePointAt(0) ?? 0) - offset - 1))) offset++;
      return String(offset % 10);
    });
}
