import { within } from '../limits/sizes.ts';
import { reading } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { DateTime } from '../values/datetime.ts';
import { textOf } from '../values/markup.ts';
import { asNumber, intOf, numberOf } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { typeName, type Value } from '../values/value.ts';
import { pad } from './characters.ts';
import { floatText, formatMagnitude, isNegative } from './decimal.ts';

/** How to lay out one number. `%` and `str.format` spell it differently. */
export interface NumberFormat {
  type: string;
  width: number;
  precision: number | undefined;
  /** `=` pads between the sign and the digits. */
  align: string;
  fill: string;
  /** What stands before a number that is not negative. */
  plus: string;
  alternate: boolean;
  grouping?: string;
  leastDigits?: number;
}

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([bcdeEfFgGnosxX%])?$/su;
const RADIXES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16 };

/** Formats a value by what follows the colon in `'{:>8.2f}'`. */
export function formatBySpec(value: Value, spec: string): string {
  if (spec === '') return str(value);
  if (value instanceof DateTime) return value.strftime(spec);
  const refuse = (): never => fail(`The format "${spec}" does not suit a value of type ${typeName(value)}.`);
  const [, filler, align, sign, alternate, zero, wide = 0, grouping, places, type = ''] = SPEC.exec(spec) ?? refuse();
  const [width, precision] = [Number(wide), places === undefined ? undefined : Number(places)];
  const fill = filler ?? (zero ? '0' : ' ');
  const text = textOf(value);
  if (text !== undefined) {
    if (sign || alternate || grouping || align === '=' || !'s'.includes(type)) refuse();
    return pad([...reading(text)].slice(0, precision).join(''), width, align ?? '<', fill);
  }
  if (numberOf(value) === undefined || (grouping === ',' && type in RADIXES) || (grouping && /[cn]/.test(type)))
    refuse();
  const plus = sign === '-' ? '' : (sign ?? '');
  const format = {
    type,
    width,
    precision,
    align: align ?? (zero ? '=' : '>'),
    fill,
    plus,
    alternate: !!alternate,
    grouping,
  };
  const whole = intOf(value);
  if (whole !== undefined && /^[bcdnoxX]?$/.test(type)) {
    if (precision !== undefined || (type === 'c' && (sign || alternate))) refuse();
    if (type === 'c') return pad(String.fromCodePoint(Number(whole)), width, format.align.replace('=', '>'), fill);
    return formatInteger(BigInt(whole), format);
  }
  return /^[eEfFgGn%]?$/.test(type) ? formatFloat(asNumber(value), format) : refuse();
}

export function formatInteger(value: bigint, format: NumberFormat): string {
  const radix = RADIXES[format.type];
  const digits = (value < 0n ? -value : value).toString(radix).padStart(within('digits', format.leastDigits ?? 0), '0');
  const prefix = (value < 0n ? '-' : format.plus) + (format.alternate && radix ? `0${format.type}` : '');
  return layOut(prefix, format.type === 'X' ? digits.toUpperCase() : digits, '', radix ? 4 : 3, format);
}

export function formatFloat(value: number, format: NumberFormat): string {
  const { type, precision, alternate } = format;
  const style = type.toLowerCase().replace('n', 'g').replace('%', 'f');
  let text =
    type === '' && precision === undefined
      ? floatText(Math.abs(value)).replace(/^\d(?=e)/, alternate ? '$&.' : '$&')
      : formatMagnitude(type === '%' ? value * 100 : value, style, precision ?? 6, alternate);
  if (/[EFG]/.test(type)) text = text.toUpperCase();
  const [, digits = '', rest = ''] = /^(\d*)(.*)$/.exec(type === '%' ? `${text}%` : text) ?? [];
  return layOut(isNegative(value) ? '-' : format.plus, digits, rest, 3, format);
}

function layOut(prefix: string, digits: string, rest: string, groupSize: number, format: NumberFormat): string {
  const { width, align, fill, grouping } = format;
  const group = (text: string): string =>
    grouping ? text.replace(new RegExp(`\\B(?=(.{${groupSize}})+$)`, 'g'), grouping) : text;
  if (align !== '=') return pad(prefix + group(digits) + rest, width, align, fill);
  // Leading zeros are grouped like any other digit.
  let padded = digits;
  if (fill === '0' && digits && grouping) {
    within('digits', width);
    const room = width - prefix.length - rest.length;
    padded = digits.padStart(room - Math.floor((room - 1) / (groupSize + 1)), '0');
  }
  return prefix + pad(group(padded) + rest, width - prefix.length, '>', fill);
}
