import { tick } from '../limits/meter.ts';
import { fail } from '../template-error.ts';
import { asText } from './markup.ts';
import { float } from './numbers.ts';
import { Callable } from './signature.ts';
import { PyObject, type Value } from './value.ts';

const DAY = 86_400_000;
const SHORTHANDS: Record<string, string> = { F: '%Y-%m-%d', T: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y' };

/** A JavaScript Date, as a datetime in UTC, so that a file does not depend on the controller's time zone. */
export class DateTime extends PyObject {
  readonly type = 'datetime';
  readonly date: Date;

  constructor(date: Date) {
    super();
    this.date = date;
  }

  override str(): string {
    return this.iso(' ');
  }

  override repr(): string {
    return fail('A date inside a list or a dict cannot be printed. Format it with strftime() or isoformat().');
  }

  override attribute(name: string): Value | undefined {
    const { date } = this;
    const members = new Map<string, Value>([
      ['year', date.getUTCFullYear()],
      ['month', date.getUTCMonth() + 1],
      ['day', date.getUTCDate()],
      ['hour', date.getUTCHours()],
      ['minute', date.getUTCMinutes()],
      ['second', date.getUTCSeconds()],
      ['microsecond', date.getUTCMilliseconds() * 1000],
      ['weekday', Callable.of(name, '', () => (date.getUTCDay() + 6) % 7)],
      ['timestamp', Callable.of(name, '', () => float(date.getTime() / 1000))],
      ['isoformat', Callable.of(name, 'sep?', (separator = 'T') => this.iso(asText(separator)))],
      ['strftime', Callable.of(name, 'format', (format) => this.strftime(asText(format)))],
    ]);
    return members.get(name);
  }

  strftime(format: string): string {
    return format.replace(/%(-?)(.?)/gs, (_, unpadded: string, code: string) => {
      tick();
      const text = this.field(code);
      return unpadded ? text.replace(/^[0 ]+(?=\d)/, '') : text;
    });
  }

  iso(separator: string): string {
    return this.strftime('%F') + separator + this.strftime(this.date.getUTCMilliseconds() ? '%T.%f+00:00' : '%T+00:00');
  }

  protected field(code: string): string {
    const { date } = this;
    const digits = (value: number, width = 2, fill = '0'): string => String(value).padStart(width, fill);
    const named = (part: 'weekday' | 'month'): string =>
      date.toLocaleString('en-US', { [part]: 'long', timeZone: 'UTC' });
    const fields: Record<string, () => string> = {
      Y: () => String(date.getUTCFullYear()),
      y: () => digits(date.getUTCFullYear() % 100),
      m: () => digits(date.getUTCMonth() + 1),
      d: () => digits(date.getUTCDate()),
      e: () => digits(date.getUTCDate(), 2, ' '),
      j: () => digits(Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY) + 1, 3),
      H: () => digits(date.getUTCHours()),
      I: () => digits(date.getUTCHours() % 12 || 12),
      p: () => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
      M: () => digits(date.getUTCMinutes()),
      S: () => digits(date.getUTCSeconds()),
      f: () => digits(date.getUTCMilliseconds() * 1000, 6),
      A: () => named('weekday'),
      a: () => named('weekday').slice(0, 3),
      B: () => named('month'),
      b: () => named('month').slice(0, 3),
      w: () => String(date.getUTCDay()),
      z: () => '+0000',
      Z: () => 'UTC',
      '%': () => '%',
    };
    const shorthand = SHORTHANDS[code];
    if (shorthand) return this.strftime(shorthand);
    return fields[code]?.() ?? fail(`strftime does not support %${code}.`);
  }
}
