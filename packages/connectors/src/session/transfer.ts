import { finished, Readable } from 'node:stream';
import { type RemoteCommand, type Source, toError } from '@fig-deploy/core';
import type { Pipe } from '../transport.ts';
import { streamsStdin } from './request.ts';

const SLICE = 64 * 1024;

/** Joins a running command to the streams on this side, with back-pressure in both directions. */
export class Transfer {
  readonly #command: RemoteCommand;
  readonly #pipe: Pipe;
  readonly #cleanUps: (() => void)[] = [];
  readonly #onFailure: (error: Error) => void;
  #active = true;

  constructor(command: RemoteCommand, pipe: Pipe, onFailure: (error: Error) => void) {
    this.#command = command;
    this.#pipe = pipe;
    this.#onFailure = onFailure;
    const { stdin, stdoutTo } = command;
    if (stdoutTo) {
      const resume = (): unknown => pipe.stdout.resume();
      stdoutTo.on('drain', resume);
      this.#cleanUps.push(
        () => stdoutTo.off('drain', resume),
        finished(stdoutTo, { readable: false }, (error) => this.#fail(error ?? new Error('The output was closed.'))),
      );
    }
    try {
      if (stdin && streamsStdin(command)) this.#send(stdin);
    } catch (error) {
      this.#fail(toError(error));
    }
  }

  write(chunk: Buffer): void {
    if (this.#active && !this.#command.stdoutTo?.write(chunk)) this.#pipe.stdout.pause();
  }

  stop(): void {
    this.#active = false;
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
    this.#pipe.stdout.resume();
  }

  #send(stdin: Uint8Array | Source): void {
    const source = stdin instanceof Uint8Array ? Readable.from(slices(stdin)) : stdin.open();
    finished(source, { writable: false }, (error) => error && this.#fail(error));
    source.pipe(this.#pipe.stdin);
    this.#cleanUps.push(() => source.unpipe().destroy());
  }

  #fail(error: Error): void {
    if (!this.#active) return;
    this.#active = false;
    this.#pipe.stdout.resume();
    this.#onFailure(error);
  }
}

function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += SLICE) yield bytes.subarray(start, start + SLICE);
}
