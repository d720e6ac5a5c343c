import { randomBytes } from 'node:crypto';

const OPEN = 0x1e;
const CLOSE = 0x1f;
const LONGEST_BODY = 256;
const NOTHING = Buffer.alloc(0);

export function randomToken(): string {
  return randomBytes(8).toString('hex');
}

/** The shell command that prints a frame. Its own text, as `ps` or `set -x` would show it, is not one. */
export function printFrame(nonce: string, body: string): string {
  return `printf '\\036${nonce} ${body}\\037'`;
}

export interface FrameListener {
  data(chunk: Buffer): void;
  /** Returns false for a frame that was not expected, which then counts as data. */
  frame(fields: string[]): boolean;
}

/** Splits a byte stream into data and frames, however it is cut into chunks. */
export class FrameParser {
  readonly #prefix: Buffer;
  readonly #listener: FrameListener;
  #held: Buffer = NOTHING;

  constructor(nonce: string, listener: FrameListener) {
    this.#prefix = Buffer.from(`${String.fromCharCode(OPEN)}${nonce} `);
    this.#listener = listener;
  }

  push(chunk: Buffer): void {
    let rest = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    this.#held = NOTHING;
    for (let start = rest.indexOf(this.#prefix); start >= 0; start = rest.indexOf(this.#prefix)) {
      this.#emit(rest.subarray(0, start));
      rest = rest.subarray(start);
      const body = rest.subarray(this.#prefix.length, this.#prefix.length + LONGEST_BODY);
      const end = body.indexOf(CLOSE);
      if (end < 0 && body.length < LONGEST_BODY) {
        this.#held = rest;
        return;
      }
      const accepted = end >= 0 && this.#listener.frame(body.toString('latin1', 0, end).split(' '));
      if (!accepted) this.#emit(rest.subarray(0, 1));
      rest = rest.subarray(accepted ? this.#prefix.length + end + 1 : 1);
    }
    const cut = this.#startOfPartialPrefix(rest);
    this.#held = rest.subarray(cut);
    this.#emit(rest.subarray(0, cut));
  }

  /** Gives up what was held back as the possible start of a frame. */
  flush(): void {
    const held = this.#held;
    this.#held = NOTHING;
    this.#emit(held);
  }

  #startOfPartialPrefix(bytes: Buffer): number {
    const from = Math.max(0, bytes.length - this.#prefix.length);
    const found = bytes.subarray(from).lastIndexOf(OPEN);
    const tail = bytes.subarray(from + found);
    return found >= 0 && tail.equals(this.#prefix.subarray(0, tail.length)) ? from + found : bytes.length;
  }

  #emit(chunk: Buffer): void {
    if (chunk.length > 0) this.#listener.data(chunk);
  }
}
