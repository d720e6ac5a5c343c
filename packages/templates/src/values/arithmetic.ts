import { checkpoint, tick } from '../limits/meter.ts';
import { limitedText, within } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { fractionOf, isNegative, nearest } from '../text/decimal.ts';
import { percentFormat } from '../text/percent-format.ts';
import { contains, sameKind } from './compare.ts';
import { isSetLike, PySet } from './dict.ts';
import { escapeHtml, like, Markup, textOf } from './markup.ts';
import { asNumber, float, int, intOf, numberOf } from './numbers.ts';
import { itemsOf, Tuple } from './sequences.ts';
import { listOf, typeName, type Value } from './value.ts';

type Operator = (a: Value, b: Value) => Value;

// Beyond this the exact power of a float is too long to be worth computing.
const LARGEST_EXACT_EXPONENT = 1100;

export const add = numeric(
  '+',
  (a, b) => int(a + b),
  (a, b) => a + b,
  concatenate,
);
export const subtract = numeric(
  '-',
  (a, b) => int(a - b),
  (a, b) => a - b,
  without,
);
export const multiply = numeric(
  '*',
  (a, b) => int(a * b),
  (a, b) => a * b,
  (a, b) => repeat(a, b) ?? repeat(b, a),
);
export const divide = numeric('/', divideInts, (a, b) => a / nonZero(b));
export const floorDivide = numeric('//', (a, b) => int((a - intRemainder(a, b)) / b), floorDivideFloats);
export const modulo = numeric(
  '%',
  (a, b) => int(intRemainder(a, b)),
  floatRemainder,
  (a, b) => (textOf(a) === undefined ? undefined : percentFormat(a, b)),
);
export const power = numeric(
  '**',
  (a, b) => (b < 0n ? float(floatPower(Number(a), Number(b))) : intPower(a, b)),
  floatPower,
);

export function negate(value: Value): Value {
  const whole = intOf(value);
  return whole === undefined ? float(-asNumber(value)) : int(-BigInt(whole));
}

export function positive(value: Value): Value {
  return intOf(value) ?? float(asNumber(value));
}

function numeric(
  symbol: string,
  ints: (a: bigint, b: bigint) => Value,
  floats: (a: number, b: number) => number,
  others?: (a: Value, b: Value) => Value | undefined,
): Operator {
  return (a, b) => {
    tick();
    const [i, j] = [intOf(a), intOf(b)];
    if (i !== undefined && j !== undefined) return ints(BigInt(i), BigInt(j));
    const [x, y] = [numberOf(a), numberOf(b)];
    if (x !== undefined && y !== undefined) return float(floats(Number(x), Number(y)));
    checkpoint();
    const hint = symbol === '+' && (textOf(a) ?? textOf(b)) !== undefined ? ' Use ~ to join text.' : '';
    return others?.(a, b) ?? fail(`Cannot compute ${typeName(a)} ${symbol} ${typeName(b)}.${hint}`);
  };
}

function concatenate(a: Value, b: Value): Value | undefined {
  if (typeof a === 'string' && typeof b === 'string') return limitedText(a + b);
  if (textOf(a) !== undefined && textOf(b) !== undefined) return new Markup(escapeHtml(a) + escapeHtml(b));
  const both = sameKind(a, b);
  if (!both) return undefined;
  within('items', both[0].length + both[1].length);
  return sequenceLike(a, both[0].concat(both[1]));
}

function without(a: Value, b: Value): Value | undefined {
  // Python's sets have no order to reproduce, so only a set that came from JavaScript takes part.
  return a instanceof PySet && isSetLike(b) ? new PySet(listOf(a).filter((item) => !contains(b, item))) : undefined;
}

function repeat(sequence: Value, times: Value): Value | undefined {
  const whole = intOf(times);
  if (whole === undefined) return undefined;
  const count = Math.max(0, Number(whole));
  const text = textOf(sequence);
  if (text !== undefined) {
    within('characters', text.length * count);
    return like(sequence, text.repeat(count));
  }
  const items = itemsOf(sequence);
  if (!items) return undefined;
  const length = within('items', items.length * count);
  return sequenceLike(
    sequence,
    Array.from({ length }, (_, at) => items[at % items.length] ?? null),
  );
}

function intPower(base: bigint, exponent: bigint): Value {
  if (base > 1n || base < -1n)
    within('digits', Math.min(Math.log10(Math.abs(Number(base))), String(base).length) * Number(exponent));
  return int(base ** exponent);
}

function sequenceLike(model: Value, items: Value[]): Value {
  return model instanceof Tuple ? new Tuple(items) : items;
}

function nonZero<T extends number | bigint>(divisor: T): T {
  return Number(divisor) === 0 ? fail('Division by zero.') : divisor;
}

function divideInts(a: bigint, b: bigint): Value {
  const small = typeof int(a) === 'number' && typeof int(nonZero(b)) === 'number';
  return float(small || a === 0n ? Number(a) / Number(b) : nearest(a, nonZero(b)));
}

// A remainder takes the sign of the divisor.
function intRemainder(a: bigint, b: bigint): bigint {
  return ((a % nonZero(b)) + b) % b;
}

function floatRemainder(a: number, b: number): number {
  const rest = a % nonZero(b);
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

// `1 // 0.1` is 9, although `1 / 0.1` rounds to 10.
function floorDivideFloats(a: number, b: number): number {
  const rest = a % nonZero(b);
  const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  if (quotient === 0) return isNegative(a / b) ? -0 : 0;
  return Math.floor(quotient) + (quotient - Math.floor(quotient) > 0.5 ? 1 : 0);
}

function floatPower(base: number, exponent: number): number {
  if (base === 1 || !Number.isFinite(base) || !Number.isFinite(exponent))
    return Math.abs(base) === 1 ? 1 : base ** exponent;
  if (exponent < 0) nonZero(base);
  const result = exponent === 0.5 ? Math.sqrt(base + 0) : exactPower(base, exponent);
  return Number.isFinite(result) ? result : fail(`${base} ** ${exponent} is not a real number in range.`);
}

// JavaScript's `**` can be wrong in the last digit: `10 ** -5` is not 0.00001.
function exactPower(base: number, exponent: number): number {
  if (base === 0 || !Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_EXACT_EXPONENT) return base ** exponent;
  const [top = 1n, bottom = 1n] = fractionOf(base).map((part) => part ** BigInt(Math.abs(exponent)));
  return (exponent < 0 ? nearest(bottom, top) : nearest(top, bottom)) * Math.sign(base) ** exponent;
}
