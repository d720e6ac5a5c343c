import { fail } from '../template-error.ts';
import { DateTime } from '../values/datetime.ts';
import { float } from '../values/numbers.ts';
import { Callable } from '../values/signature.ts';
import type { Value } from '../values/value.ts';

/** A datetime without a zone, as `now()` gives: the clock on the controller's wall, or UTC. */
export class WallClock extends DateTime {
  readonly #shift: number;

  constructor(moment: Date, utc = false) {
    const shift = utc ? 0 : moment.getTimezoneOffset() * 60_000;
    super(new Date(moment.getTime() - shift));
    this.#shift = shift;
  }

  override iso(separator: string): string {
    return super.iso(separator).replace('+00:00', '');
  }

  override attribute(name: string): Value | undefined {
    return name === 'timestamp' ? Callable.of(name, '', () => float(this.#seconds)) : super.attribute(name);
  }

  protected override field(code: string): string {
    if (code === 's') return String(Math.floor(this.#seconds));
    return /[zZ]/.test(code) ? fail(`strftime does not support %${code} here.`) : super.field(code);
  }

  get #seconds(): number {
    return (this.date.getTime() + this.#shift) / 1000;
  }
}

/** A date that YAML has read from unquoted text. */
export class YamlDate extends DateTime {
  readonly text: string;

  constructor(text: string) {
    if (text.length > 'YYYY-MM-DD'.length) fail(`Ansible reads ${text} as a timestamp, and rewrites it. Quote it.`);
    super(new Date(text));
    this.text = text;
  }

  override iso(): string {
    return this.text;
  }
}
