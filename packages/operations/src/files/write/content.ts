import type { ShellCommand, Source } from '@fig-deploy/core';
import { type Body, encodeText, sha256Of } from '@fig-deploy/facts';
import type { Checksums } from './script.ts';

/** Up to this size, content is held in memory and travels inside its request. */
export const LARGEST_UNSTREAMED = 128 * 1024;

/** Bytes that the controller has, or can read. */
export interface Content extends Body {
  readonly size: number;
  sha256(): string | Promise<string>;
  /** For an approval, in place of its hash: it is made during the run, so no plan can know that. */
  readonly source?: string;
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
  /** For an approval: what decides its bytes, where the producer and its stdin do not say that. */
  readonly source?: string;
  /** It is not known to differ from the file that it replaces. */
  readonly mayBeSame?: boolean;
}

/** What an approval of some content covers. */
export async function sourceOf(content: Content | Product): Promise<string> {
  if (content.source !== undefined) return content.source;
  if (!('producer' in content)) return content.sha256();
  const { producer, stdin, checksums } = content;
  return JSON.stringify([producer.script, stdin instanceof Uint8Array && sha256Of(stdin), checksums]);
}

export function contentOf(given: string | Uint8Array, secret = false): Content {
  const bytes = typeof given === 'string' ? encodeText(given) : given;
  let sum: string | undefined;
  return { size: bytes.length, sha256: () => (sum ??= sha256Of(bytes)), read: () => bytes, input: () => bytes, secret };
}
