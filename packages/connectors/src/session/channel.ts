import type { OutputStream } from '@fig-deploy/core';
import type { Pipe } from '../transport.ts';
import { FrameParser } from './frames.ts';

export interface ChannelListener {
  data(stream: OutputStream, chunk: Buffer): void;
  frame(stream: OutputStream, fields: string[]): boolean;
  /** The shell is gone, and all that it wrote has been delivered. */
  end(cause: Error | undefined): void;
}

const IDLE: ChannelListener = { data: () => {}, frame: () => false, end: () => {} };

// How long to wait for more output from a process that has ended while something else holds its streams.
const DRAIN_MS = 1000;

/** A pipe whose output is parsed into data and frames, for one listener at a time. */
export class Channel {
  readonly pipe: Pipe;
  readonly nonce: string;
  /** The streams that carry frames. A terminal has only one. */
  readonly streams: readonly OutputStream[];
  readonly #parsers: FrameParser[] = [];
  readonly #open: Set<OutputStream>;
  #listener = IDLE;
  #alive = true;
  #cause: Error | undefined;
  #drain: NodeJS.Timeout | undefined;

  constructor(pipe: Pipe, nonce: string, terminal: boolean) {
    this.pipe = pipe;
    this.nonce = nonce;
    this.streams = terminal ? ['stdout'] : ['stdout', 'stderr'];
    this.#open = new Set(this.streams);
    pipe.stdin.on('error', () => {});
    this.#read('stdout');
    this.#read('stderr');
    void pipe.ended.then((cause) => {
      this.#cause ??= cause;
      if (this.#alive) this.#drain = setTimeout(() => this.#drained(), DRAIN_MS);
    });
  }

  get closed(): boolean {
    return !this.#alive;
  }

  /** Whether the shell can take a request. */
  get usable(): boolean {
    return this.#alive && !this.#drain;
  }

  /** Without a listener, output is dropped. */
  listen(listener: ChannelListener = IDLE): void {
    this.#listener = listener;
    if (!this.#alive) listener.end(this.#cause);
  }

  close(cause?: Error): void {
    if (!this.#alive) return;
    this.#alive = false;
    this.#cause ??= cause;
    clearTimeout(this.#drain);
    for (const parser of this.#parsers) parser.flush();
    this.pipe.close();
    this.#listener.end(this.#cause);
  }

  #read(stream: OutputStream): void {
    const parser = new FrameParser(this.nonce, {
      data: (chunk) => this.#listener.data(stream, chunk),
      frame: (fields) => {
        if (fields[0] !== 'gone') return this.#listener.frame(stream, fields);
        this.#finished(stream);
        return true;
      },
    });
    this.#parsers.push(parser);
    this.pipe[stream]
      .on('data', (chunk: Buffer) => {
        if (!this.#alive) return;
        this.#drain?.refresh();
        parser.push(chunk);
      })
      .on('error', (error) => this.close(error))
      .on('end', () => this.#finished(stream));
  }

  #finished(stream: OutputStream): void {
    this.#open.delete(stream);
    // One turn later, so that a transport has had the time to name the cause.
    if (this.#open.size === 0) setImmediate(() => this.close());
  }

  #drained(): void {
    if (this.pipe.stdout.isPaused()) this.#drain?.refresh();
    else setImmediate(() => this.close());
  }
}
