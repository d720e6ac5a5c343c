import { inherit } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { formatMagnitude, fractionOf, isNegative, scale } from '../text/decimal.ts';
import { divide, multiply, negate, positive, power } from '../values/arithmetic.ts';
import { textOf } from '../values/markup.ts';
import {
  asInt,
  asNumber,
  float,
  int,
  intOf,
  numberOf,
  parseDecimal,
  parseInteger,
  truncate,
} from '../values/numbers.ts';
import { repr, str } from '../values/print.ts';
import { takes } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { truthy, type Value } from '../values/value.ts';
import type { Filter, Filters } from './filter.ts';

export const NUMBER_FILTERS: Filters = {
  abs: takes('', (value) => (isNegative(asNumber(value)) ? negate(value) : positive(value))),
  float: reads('default?', (value, otherwise = float(0)) => {
    const number = toNumber(value);
    return number === undefined ? otherwise : float(Number(number));
  }),
  int: reads('default? base?', (value, otherwise = 0, base = 10) => {
    const text = textOf(value);
    const number = (text === undefined ? undefined : parseInteger(text, Number(intOf(base) ?? -1))) ?? toNumber(value);
    return number === undefined || Number.isNaN(number) ? otherwise : int(truncate(number));
  }),
  round: takes('precision? method?', (value, precision = 0, method = 'common') => {
    if (method === 'common')
      return precision === null ? int(truncate(asNumber(round(value, 0)))) : round(value, asInt(precision));
    if (method !== 'ceil' && method !== 'floor') return fail(`The method must be 'common', 'ceil' or 'floor'.`);
    const factor = power(10, precision);
    const scaled = multiply(value, factor);
    return divide(intOf(scaled) ?? int(truncate(Math[method](asNumber(scaled)))), factor);
  }),
  filesizeformat: takes('binary?', (value, binary = false) =>
    fileSize(Number(toNumber(value) ?? fail(`${repr(value)} is not a number.`)), truthy(binary)),
  ),
};

// A number that is read from a secret may print differently: 0123 as 123.
function reads(parameters: string, read: (value: Value, ...args: Value[]) => Value): Filter {
  return takes(parameters, (value, ...args) => {
    const [text, number] = [textOf(value), read(value, ...args)];
    if (text !== undefined && numberOf(number) !== undefined && !args.includes(number) && truthy(number))
      inherit([text], [str(number)]);
    return number;
  });
}

function toNumber(value: Value): number | bigint | undefined {
  if (value instanceof Undefined) value.raise();
  const text = textOf(value);
  return text === undefined ? numberOf(value) : parseDecimal(text);
}

function round(value: Value, places: number): Value {
  const whole = intOf(value);
  if (whole !== undefined) {
    if (places >= 0) return whole;
    const sign = whole < 0 ? -1n : 1n;
    return int(sign * scale([sign * BigInt(whole), 1n], places) * 10n ** BigInt(-places));
  }
  const number = asNumber(value);
  if (!Number.isFinite(number)) return number;
  return float(Number(`${isNegative(number) ? '-' : ''}${scale(fractionOf(number), places)}e${-places}`));
}

function fileSize(bytes: number, binary: boolean): string {
  const base = binary ? 1024 : 1000;
  if (bytes < base) return bytes === 1 ? '1 Byte' : `${truncate(bytes)} Bytes`;
  const prefixes = binary ? 'KMGTPEZY' : 'kMGTPEZY';
  let index = 0;
  while (index < prefixes.length - 1 && !(bytes < base ** (index + 2))) index++;
  return `${formatMagnitude((base * bytes) / base ** (index + 2), 'f', 1)} ${prefixes[index]}${binary ? 'i' : ''}B`;
}
