import { StringDecoder } from 'node:string_decoder';
import { jsonParts, toJson } from './json.ts';
import { linesOf, type Medium, render, type Text } from './text.ts';

export type StreamName = 'stdout' | 'stderr';

interface Channel extends Medium {
  readonly stream: NodeJS.WriteStream;
  readonly write: NodeJS.WriteStream['write'];
  broken: boolean;
}

const LARGEST_WRITE = 64 * 1024;
const ERASE_BELOW = '\x1b[J';
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

/** All output passes through here, so that all of it has secrets masked and control characters removed. */
export class Screen {
  /** Why output was lost, other than by a reader that left. */
  failure?: Error;
  #printedDocument = false;
  readonly #json: boolean;
  readonly #channels: Record<StreamName, Channel>;
  #queue: { channel: Channel; data: string }[] = [];
  #status: readonly Text[] = [];
  #drawn = 0;
  #held = false;
  #closed = false;
  #scheduled = false;

  /** With `json`, stdout is kept for the one document. */
  constructor(json: boolean) {
    this.#json = json;
    this.#channels = { stdout: this.#open(process.stdout), stderr: this.#open(process.stderr) };
    this.#capture('stdout');
    this.#capture('stderr');
  }

  get owesDocument(): boolean {
    return this.#json && !this.#printedDocument;
  }

  isTerminal(name: StreamName): boolean {
    return this.#channels[name].terminal;
  }

  width(name: StreamName): number {
    return this.#channels[name].stream.columns || 100;
  }

  print(name: StreamName, lines: readonly Text[]): void {
    const channel = this.#channels[this.#json ? 'stderr' : name];
    this.#enqueue(channel, lines.map((line) => `${render(line, channel)}\n`).join(''));
  }

  document(fields: object): void {
    const { stdout } = this.#channels;
    this.#printedDocument = true;
    const whole = { version: 1, ...fields };
    for (const part of stdout.terminal ? [toJson(whole, 2)] : jsonParts(whole)) {
      this.#enqueue(stdout, part);
      if ((this.#queue.at(-1)?.data.length ?? 0) > LARGEST_WRITE) this.#flush();
    }
    this.#enqueue(stdout, '\n');
  }

  /** Bytes that the user asked for as they are, such as a decrypted file. */
  bytes(data: Uint8Array): void {
    this.#flush();
    this.#channels.stdout.write(data);
  }

  /** Lines kept at the bottom of a terminal, below everything printed, until the next call. */
  status(lines: readonly Text[]): void {
    if (!this.#channels.stderr.terminal) return;
    this.#status = lines;
    this.#schedule();
  }

  /** Writes a question, and holds other output back until `answer` settles. `write` sends it elsewhere than stderr. */
  async asking<T>(question: Text, answer: () => Promise<T>, write?: (data: string) => unknown): Promise<T> {
    const { stderr } = this.#channels;
    this.#status = [];
    this.#flush();
    this.#held = true;
    // Started first, so that echo is off before anyone can type.
    const answered = answer();
    (write ?? stderr.write)(render(question, stderr));
    try {
      return await answered;
    } finally {
      this.#held = false;
      this.#flush();
    }
  }

  /** Makes a slow reader slow us down. Otherwise what it has not yet read piles up in memory. */
  applyBackpressure(): void {
    for (const { stream } of Object.values(this.#channels)) {
      (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
    }
  }

  /** Writes what is left at once, and nothing after. Resolves when the readers have it. */
  async close(): Promise<void> {
    this.#status = [];
    this.#held = false;
    this.#flush();
    this.#closed = true;
    const busy = Object.values(this.#channels).filter(({ stream, broken }) => !broken && stream.writableLength > 0);
    await Promise.all(busy.map(({ write }) => new Promise((resolve) => write('', resolve))));
    // A failed write is reported a tick later.
    await new Promise(setImmediate);
  }

  #open(stream: NodeJS.WriteStream): Channel {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    const terminal = Boolean(stream.isTTY) && TERM !== 'dumb';
    const color = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : terminal);
    const channel = { stream, terminal, color, write: stream.write.bind(stream), broken: false };
    // `| head` or a closed terminal must not end a deploy half-way.
    stream.on('error', (error: NodeJS.ErrnoException) => {
      channel.broken = true;
      if (error.code === 'ENOSPC' || error.code === 'EDQUOT') this.failure ??= error;
    });
    return channel;
  }

  // What the user's own code writes, with console.log or otherwise.
  #capture(name: StreamName): void {
    const channel = this.#channels[this.#json ? 'stderr' : name];
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === 'string' ? chunk : decoder.write(Buffer.from(chunk));
      const lines = linesOf(text).map((line) => render(line, channel));
      this.#enqueue(channel, lines.join('\n') + (text.endsWith('\n') ? '\n' : ''));
      // At once, since the caller may go on to block, or to exit.
      this.#flush();
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
  }

  #enqueue(channel: Channel, data: string): void {
    if (data === '' || this.#closed) return;
    const last = this.#queue.at(-1);
    if (last?.channel === channel) last.data += data;
    else this.#queue.push({ channel, data });
    this.#schedule();
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      this.#flush();
    });
  }

  #flush(): void {
    if (this.#held || this.#closed) return;
    const { stderr } = this.#channels;
    const queue = this.#queue;
    this.#queue = [];
    // Without wrapping, each status line is one row, however wide its characters are.
    const rows = this.#status.slice(0, Math.max(1, (stderr.stream.rows || 24) - 2));
    const erase = this.#drawn > 0 ? `\r\x1b[${this.#drawn}A${ERASE_BELOW}` : '';
    const draw = rows.length > 0 ? WRAP_OFF + rows.map((row) => `${render(row, stderr)}\n`).join('') + WRAP_ON : '';
    this.#drawn = rows.length;
    const writes =
      queue.length === 0
        ? [{ channel: stderr, data: erase + draw }]
        : [{ channel: stderr, data: erase }, ...queue, { channel: stderr, data: draw }];
    for (const { channel, data } of writes) if (data && !channel.broken) channel.write(data);
  }
}
