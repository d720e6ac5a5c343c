import { within } from '../limits/sizes.ts';

// Python rounds the exact binary value, ties to even. `toFixed` rounds ties up and gives up at 1e21.

/** The magnitude of a finite number as an exact fraction. */
export function fractionOf(value: number): [numerator: bigint, denominator: bigint] {
  let [scaled, denominator] = [Math.abs(value), 1n];
  while (!Number.isInteger(scaled)) [scaled, denominator] = [scaled * 2, denominator * 2n];
  return [BigInt(scaled), denominator];
}

/** The number nearest to a fraction. */
export function nearest(numerator: bigint, denominator: bigint): number {
  const places = String(denominator).length + 60;
  return Number(`${(numerator * 10n ** BigInt(places)) / denominator}e-${places}`);
}

/** `numerator / denominator * 10 ** places`, rounded to a whole number. */
export function scale([numerator, denominator]: [bigint, bigint], places: number): bigint {
  const power = 10n ** BigInt(within('digits', Math.abs(places)));
  const [top, bottom] = places < 0 ? [numerator, denominator * power] : [numerator * power, denominator];
  const [whole, twiceRest] = [top / bottom, (top % bottom) * 2n];
  return twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n) ? whole + 1n : whole;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** A float as Python prints it: `2.0`, `1e+16`, `1e-05`. */
export function floatText(value: number): string {
  const sign = isNegative(value) ? '-' : '';
  const size = Math.abs(value);
  if (!Number.isFinite(size)) return sign + (Number.isNaN(size) ? 'nan' : 'inf');
  if (size !== 0 && (size >= 1e16 || size < 1e-4)) return sign + size.toExponential().replace(/(?<=[+-])\d$/, '0$&');
  return sign + (Number.isInteger(size) ? `${size}.0` : size);
}

/**
 * The magnitude of a float in printf's `e`, `f` or `g` style. The empty style is `str.format`'s default:
 * `g` with at least one decimal.
 */
export function formatMagnitude(value: number, style: string, precision: number, alternate = false): string {
  if (!Number.isFinite(value)) return floatText(Math.abs(value));
  if (style === 'f') return point(scale(fractionOf(value), precision), precision, alternate);
  const count = style === 'e' ? precision + 1 : Math.max(precision, 1);
  const [digits, exponent] = significant(value, count);
  const tidy = (text: string): string =>
    style === 'e' || alternate || !text.includes('.') ? text : text.replace(/\.?0*$/, '');
  if (style === 'e' || exponent < -4 || exponent >= (style === '' ? count - 1 : count)) {
    const power = String(Math.abs(exponent)).padStart(2, '0');
    return `${tidy(point(digits, count - 1, alternate))}e${exponent < 0 ? '-' : '+'}${power}`;
  }
  const text = tidy(point(digits, count - 1 - exponent, alternate));
  return style === '' && !text.includes('.') ? `${text}.0` : text;
}

function significant(value: number, count: number): [digits: bigint, exponent: number] {
  const exponent = Number(value.toExponential(100).split('e')[1]);
  const digits = scale(fractionOf(value), count - 1 - exponent);
  return String(digits).length > count ? [digits / 10n, exponent + 1] : [digits, exponent];
}

function point(digits: bigint, places: number, always: boolean): string {
  const text = String(digits).padStart(places + 1, '0');
  return places === 0 ? text + (always ? '.' : '') : `${text.slice(0, -places)}.${text.slice(-places)}`;
}
