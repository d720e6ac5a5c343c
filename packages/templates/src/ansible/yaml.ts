import { checkpoint } from '../limits/meter.ts';
import { limitedText } from '../limits/sizes.ts';
import { respelled } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { lengthOf } from '../text/characters.ts';
import { sorted } from '../values/compare.ts';
import { Dict, type Entry } from '../values/dict.ts';
import { textOf } from '../values/markup.ts';
import { numberOf } from '../values/numbers.ts';
import { repr } from '../values/print.ts';
import { itemsOf, Stream } from '../values/sequences.ts';
import { listOf, typeName, type Value } from '../values/value.ts';
import { scalarPieces } from './yaml-scalar.ts';

export interface YamlStyle {
  indent: number;
  width: number;
  sortKeys: boolean;
  /** Whether collections go on one line; `'leaves'` means those that hold no others. */
  flow: boolean | 'leaves';
  /** Whether a list or a dict that appears twice is written once, with an anchor. */
  anchors: boolean;
  explicitStart: boolean;
}

const LONGEST_KEY = 128;

/**
 * Writes YAML byte for byte as Ansible does. The `yaml` package lays it out and quotes differently, and cannot be
 * loaded on demand in the middle of a render.
 */
export function toYaml(value: Value, style: YamlStyle): string {
  const indent = style.indent > 1 && style.indent < 10 ? style.indent : 2;
  const width = style.width < 0 ? Number.POSITIVE_INFINITY : style.width > indent * 2 ? style.width : 80;
  return new Writer({ ...style, indent, width }).document(value);
}

class Writer {
  readonly #style: YamlStyle;
  readonly #anchors = new Map<Value, string>();
  readonly #written = new Set<Value>();
  #text = '';
  #last = '';
  #column = 0;
  /** The line holds only indentation and dashes so far. */
  #fresh = true;

  constructor(style: YamlStyle) {
    this.#style = style;
  }

  document(value: Value): string {
    if (this.#style.anchors) this.#findRepeats(value, new Set());
    if (this.#style.explicitStart) this.#write('---');
    this.#node(value, undefined, false, false);
    return `${this.#text}\n`;
  }

  #entriesOf(value: Value): Entry[] | undefined {
    if (value instanceof Dict)
      return this.#style.sortKeys ? sorted(value.entries(), ([key]) => key) : [...value.entries()];
    return (value instanceof Stream ? listOf(value) : itemsOf(value))?.map((item) => [null, item]);
  }

  #findRepeats(value: Value, seen: Set<Value>): void {
    checkpoint();
    if (isScalar(value) || this.#anchors.has(value)) return;
    if (seen.has(value)) this.#anchors.set(value, `id${String(this.#anchors.size + 1).padStart(3, '0')}`);
    else {
      seen.add(value);
      for (const [, item] of this.#entriesOf(value) ?? []) this.#findRepeats(item, seen);
    }
  }

  /** Writes the value's anchor or alias, if it has one, and says whether that is all there is to write. */
  #refer(value: Value): boolean {
    const anchor = this.#anchors.get(value);
    if (!anchor) return false;
    const isAlias = this.#written.has(value);
    this.#written.add(value);
    this.#space();
    this.#write((isAlias ? '*' : '&') + anchor);
    return isAlias;
  }

  #node(value: Value, outer: number | undefined, inFlow: boolean, inMapping: boolean): void {
    if (this.#refer(value)) return;
    const { indent, flow } = this.#style;
    const inner = (outer ?? 0) + indent;
    const keyed = value instanceof Dict;
    const entries = this.#entriesOf(value);
    if (entries) {
      const flows =
        inFlow || entries.length === 0 || (flow === 'leaves' ? entries.every(([, item]) => isScalar(item)) : flow);
      // A list that is a dict's value is not indented.
      const margin = outer === undefined ? 0 : !keyed && inMapping ? outer : inner;
      if (flows) this.#flow(entries, keyed, inner);
      else this.#block(entries, keyed, margin);
    } else this.#scalar(value, inner, inFlow, false);
  }

  #block(entries: Entry[], keyed: boolean, margin: number): void {
    for (const [key, item] of entries) {
      this.#startLine(margin);
      if (keyed) this.#key(key, false);
      else this.#write('-', true);
      this.#node(item, margin, false, keyed);
    }
  }

  #flow(entries: Entry[], keyed: boolean, margin: number): void {
    this.#space();
    this.#write(keyed ? '{' : '[');
    for (const [index, [key, item]] of entries.entries()) {
      if (index > 0) this.#write(',');
      if (this.#column > this.#style.width) this.#startLine(margin);
      if (keyed) this.#key(key, true);
      this.#node(item, margin, true, keyed);
    }
    this.#write(keyed ? '}' : ']');
  }

  #key(key: Value, inFlow: boolean): void {
    const text = textOf(key) ?? '';
    if (text.includes('\n') || Buffer.byteLength(text) > LONGEST_KEY) fail('A key must be one short line.');
    this.#scalar(key, 0, inFlow, true);
    this.#write(':');
  }

  #scalar(value: Value, margin: number, inFlow: boolean, isKey: boolean): void {
    const text = textOf(value);
    this.#space();
    let written = '';
    const write = (part: string): void => {
      written += part;
      this.#write(part);
    };
    for (const piece of text === undefined ? [plainScalar(value)] : scalarPieces(text, inFlow)) {
      if (typeof piece === 'string') write(piece);
      else if (piece.newlines) write(`${'\n'.repeat(piece.newlines + 1)}${' '.repeat(margin)}`);
      else if (isKey || this.#column <= this.#style.width) write(' ');
      else write(`\n${' '.repeat(margin)}${piece.resume ?? ''}`);
    }
    if (text !== undefined) respelled(text, () => written);
  }

  #space(): void {
    if (this.#column > 0 && !/[ [{]/.test(this.#last)) this.#write(' ');
  }

  #startLine(margin: number): void {
    const continues = this.#fresh && (this.#column < margin || this.#column === 0);
    this.#write(continues ? ' '.repeat(margin - this.#column) : `\n${' '.repeat(margin)}`, true);
  }

  #write(text: string, fresh = false): void {
    const lineStart = text.lastIndexOf('\n') + 1;
    this.#column = (lineStart > 0 ? 0 : this.#column) + lengthOf(text.slice(lineStart));
    this.#text = limitedText(this.#text + text);
    this.#last = text.at(-1) ?? this.#last;
    checkpoint();
    this.#fresh = fresh;
  }
}

function isScalar(value: Value): boolean {
  return !(value instanceof Dict || value instanceof Stream || itemsOf(value));
}

function plainScalar(value: Value): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (numberOf(value) === undefined) fail(`A value of type ${typeName(value)} cannot be written as YAML.`);
  return repr(value)
    .replace(/inf|nan/, '.$&')
    .replace(/^(-?\d)e/, '$1.0e');
}
