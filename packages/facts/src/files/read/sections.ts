import { randomBytes } from 'node:crypto';
import { type ShellCommand, sh } from '@fig-deploy/core';
import { decodeText } from '../byte-text.ts';

const MARK_LENGTH = 12;

/**
 * File names and link targets may hold any text, so fields are set apart by `$mark`, which is new for each command.
 * Defines `field VALUE...` and `section`.
 */
export function startSections(): ShellCommand {
  return sh`mark=${`@${randomBytes(8).toString('base64url')}`}; printf %s "$mark"
field() { printf "$mark:%s" "$@"; }
section() { printf %s "$mark/"; }`;
}

export class Sections {
  readonly mark: string;
  readonly #parts: Buffer[] = [];

  constructor(stdout: Buffer) {
    this.mark = stdout.toString('latin1', 0, MARK_LENGTH);
    if (!/^@[\w-]{11}$/.test(this.mark))
      throw new Error(`it printed something that is not known: ${stdout.toString('utf8', 0, 200).split('\n', 1)}`);
    for (let start = MARK_LENGTH; start <= stdout.length; ) {
      const found = stdout.indexOf(`${this.mark}/`, start);
      const end = found < 0 ? stdout.length : found;
      this.#parts.push(stdout.subarray(start, end));
      start = end + MARK_LENGTH + 1;
    }
  }

  /** The next section. */
  bytes(): Buffer {
    const part = this.#parts.shift();
    if (!part) throw new Error('its output ended early');
    return part;
  }

  text(): string {
    return decodeText(this.bytes());
  }

  fields(): string[] {
    const [stray, ...fields] = this.text().split(`${this.mark}:`);
    if (stray) throw new Error(`it printed something that is not known: ${stray.split('\n', 1)}`);
    return fields;
  }

  /** The next section's fields, in groups of `size`. */
  records(size: number): string[][] {
    const fields = this.fields();
    if (fields.length % size !== 0) throw new Error('its output was cut short');
    return Array.from({ length: fields.length / size }, (_, at) => fields.slice(at * size, (at + 1) * size));
  }
}
