import type { ShellCommand, Source } from '@fig-deploy/core';
import { type Body, encodeText, sha256Of } from '@fig-deploy/facts';
import type { Checksums } from './script.ts';

/** Up to this size, content is held in memory and travels inside its request. */
export const LARGEST_UNSTREAMED = 128 * 1024;

/** Bytes that the controller has, or can read. */
export interface Content extends Body {
  readonly size: number;
  sha256(): string | Promise<string>;
  /** For a local file, which may change: its hash, if that has been asked for. */
  hashed?(): string | Promise<string> | undefined;
  read(): Uint8Array;
  /** The bytes, or for a large file a stream of them. */
  input(): Uint8Array | Source;
}

/** Bytes that a command on the host prints. */
export interface Product extends Body {
  readonly producer: ShellCommand;
  readonly stdin?: Uint8Array | Source;
  readonly checksums?: Checksums;
  /** It is not known to differ from the file that it replaces. */
  readonly mayBeSame?: boolean;
}

export function contentOf(given: string | Uint8Array, secret = false): Content {
  const bytes = typeof given === 'string' ? encodeText(given) : given;
  let sum: string | undefined;
  return { size: bytes.length, sha256: () => (sum ??= sha256Of(bytes)), read: () => bytes, input: () => bytes, secret };
}
