import { pipeline, Transform, Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import type { Sink } from '../model/commands/command.ts';
import type { OutputStream, Source } from '../model/connection/connection.ts';
import { maskSecrets } from '../text/secret.ts';
import type { Machine } from './machine.ts';

const PROGRESS_EVERY_MS = 100;
const MAX_LINE = 1024 * 1024;

/** The same bytes, with `transferProgress` events if their size is known. */
export function reportSource(target: Machine, label: string, source: Source): Source {
  const { size } = source;
  if (size === undefined) return source;
  return {
    size,
    open: () => {
      const count = progress(target, label, size);
      const counter = new Transform({
        highWaterMark: 1024 * 1024,
        transform: (chunk, _encoding, next) => next(null, count(chunk)),
      });
      // The reader of `counter` sees any error.
      return pipeline(source.open(), counter, () => {});
    },
  };
}

export function reportSink(target: Machine, label: string, sink: Sink): Writable {
  const stream = sink.open();
  if (sink.size === undefined) return stream;
  const count = progress(target, label, sink.size);
  const counter = new Writable({
    highWaterMark: 1024 * 1024,
    write: (chunk, _encoding, next) => stream.write(count(chunk), next),
  });
  // Until the connection listens, an error would be an uncaught one; the next write reports it.
  stream.on('error', () => {});
  return counter;
}

/** Turns chunks into `commandOutput` events. Whole lines, so that a secret is never split between two. */
export function lineReporter({ run, host }: Machine): {
  write(stream: OutputStream, chunk: Buffer): void;
  end(): void;
} {
  const decoders = { stdout: new StringDecoder(), stderr: new StringDecoder() };
  const partial = { stdout: '', stderr: '' };
  const report = (stream: OutputStream, line: string): void =>
    run.emit({ type: 'commandOutput', host, stream, line: maskSecrets(line.replace(/\r$/, '')) });
  return {
    write(stream, chunk) {
      const lines = decoders[stream].write(chunk).split('\n');
      lines[0] = partial[stream] + lines[0];
      partial[stream] = (lines.at(-1) ?? '').length > MAX_LINE ? '' : (lines.pop() ?? '');
      for (const line of lines) report(stream, line);
    },
    end() {
      for (const stream of ['stdout', 'stderr'] as const) {
        const rest = partial[stream] + decoders[stream].end();
        if (rest) report(stream, rest);
      }
    },
  };
}

function progress({ run, host }: Machine, label: string, total: number): (chunk: Buffer) => Buffer {
  let bytes = 0;
  let reportedAt = 0;
  return (chunk) => {
    bytes += chunk.length;
    const done = bytes >= total;
    if (done || performance.now() - reportedAt >= PROGRESS_EVERY_MS) {
      reportedAt = performance.now();
      run.emit({ type: 'transferProgress', host, label, bytes, total, done });
    }
    return chunk;
  };
}
