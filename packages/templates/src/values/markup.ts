import { checkpoint } from '../limits/meter.ts';
import { reading } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { lengthOf } from '../text/characters.ts';
import { repr, str } from './print.ts';
import { iterate, PyObject, typeName, type Value } from './value.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', "'": '&#39;', '"': '&#34;' };

/** The string that `escape`, `safe` and `tojson` give. It is never escaped again, and escapes what is added to it. */
export class Markup extends PyObject {
  readonly type = 'str';
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  override repr(): string {
    return `Markup(${repr(this.text)})`;
  }

  override str(): string {
    return reading(this.text);
  }

  override size(): number {
    return lengthOf(this.text);
  }

  override iterate(): Iterable<Value> {
    return iterate(this.text);
  }
}

export function escapeHtml(value: Value): string {
  checkpoint();
  if (value instanceof Markup) return value.str();
  return str(value).replace(/[&<>'"]/g, (character) => ENTITIES[character] ?? character);
}

/** The text of either kind of string. */
export function textOf(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return value instanceof Markup ? value.text : undefined;
}

export function asText(value: Value): string {
  return textOf(value) ?? fail(`Expected a string, not ${typeName(value)}.`);
}

/** Any value as a string; markup stays markup. */
export function asString(value: Value): string | Markup {
  return value instanceof Markup ? value : str(value);
}

/** Text as the same kind of string as `model`. */
export function like(model: Value, text: string): string | Markup {
  return model instanceof Markup ? new Markup(text) : text;
}
