import type { Host, Plan, ShellCommand, Source } from '@fig-deploy/core';
import { setAttributes } from '../change/attributes.ts';
import { inspectTarget } from '../change/look.ts';
import { type WriteOptions, writeFile } from './write-file.ts';

export interface ProduceOptions extends WriteOptions {
  readonly path: string;
  /** Its stdout becomes the file. If it fails, the old file stays. */
  readonly producer: ShellCommand;
  /** For the producer to read. */
  readonly input?: Uint8Array | Source;
  readonly label?: string;
  /** The hash that the result must have. */
  readonly sha256?: string;
}

/** Writes what a command on the host prints. The command always runs; if it gives the same bytes, that is no change. */
export async function* produceFile(host: Host, options: ProduceOptions): Plan {
  const { path, producer, input, sha256 } = options;
  const found = await inspectTarget(host, { path, size: 0, cheaply: true });
  const known = sha256 ? () => sha256 : undefined;
  const product = { producer, stdin: input, checksums: { sha256 }, sha256: known, mayBeSame: true };
  yield* setAttributes(found.entry?.type === 'file' ? found : { ...found, entry: null }, options);
  yield* writeFile(host, found, product, options);
}
