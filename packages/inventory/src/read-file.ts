import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';
import { toError, UsageError } from '@fig-deploy/core';
import { decrypt, isEncrypted } from '@fig-deploy/encryption';
import { FileError } from './file-error.ts';
import { LIMITS, MIB } from './limits.ts';
import { decodeText } from './text-file.ts';

export interface TextFile {
  readonly file: string;
  readonly text: string;
  readonly encrypted: boolean;
}

const CHUNK_BYTES = 64 * 1024;

export const MODULE_EXTENSIONS = ['.ts', '.mts', '.js', '.mjs'];
export const DOCUMENT_EXTENSIONS = ['.yml', '.yaml', '.json'];

/** Reads an inventory or a data file, decrypting it in memory if it needs that. */
export async function readTextFile(file: string): Promise<TextFile> {
  const bytes = await readBytes(file);
  const encrypted = isEncrypted(bytes);
  return { file, text: decode(encrypted ? await decrypt(bytes, file) : bytes, file), encrypted };
}

/** The extension that tells the format: `.yml` for `all.YML.age`. */
export function formatOf(file: string): string {
  return extname(file.replace(/\.age$/, '')).toLowerCase();
}

export function isModule(file: string): boolean {
  return MODULE_EXTENSIONS.includes(formatOf(file));
}

export function decode(bytes: Uint8Array, file: string): string {
  try {
    return decodeText(bytes, file);
  } catch (error) {
    throw new UsageError(toError(error).message);
  }
}

async function readBytes(file: string): Promise<Buffer> {
  try {
    // As a stream, since a pipe such as <(list-hosts) does not tell its size.
    const bytes = Buffer.concat(await createReadStream(file, { end: LIMITS.fileMiB * MIB }).toArray());
    if (bytes.length <= LIMITS.fileMiB * MIB) return bytes;
  } catch (error) {
    throw new FileError({ file }, `cannot be read (${toError(error).message.replace(/, \w+( '.*')?$/, '')}).`);
  }
  throw tooLarge(file);
}

/** For an expression, which cannot wait. */
export function readBytesNow(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let size = 0; size <= LIMITS.fileMiB * MIB; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = readSync(descriptor, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      size += count;
    }
    throw tooLarge(file);
  } finally {
    closeSync(descriptor);
  }
}

function tooLarge(file: string): FileError {
  return new FileError({ file }, `is larger than the limit of ${LIMITS.fileMiB} MiB.`);
}
