import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, readFileSync, readSync } from 'node:fs';
import { type State, toError, UsageError } from '@fig-deploy/core';
import { encodeText, sha256Of } from '@fig-deploy/facts';
import { decrypt, isEncrypted } from '../../encryption/index.ts';
import { type Content, contentOf } from '../write/content.ts';
import type { LocalPath } from './find-local.ts';

const LARGEST_UNSTREAMED = 128 * 1024;
const CHUNK = 1024 * 1024;
const HEAD = 256;

/** A local file as it is. It is hashed at most once a run, unless it changes. */
export function localContent(state: State, file: LocalPath): Content {
  return oncePerVersion(state, 'files.contents', file, () => fileContent(file));
}

/** The same, but an age-encrypted file is decrypted, in memory only. */
export function plainContent(state: State, file: LocalPath): Promise<Content> {
  return oncePerVersion(state, 'files.plainContents', file, async () => {
    if (!isEncrypted(reading(file.path, readHead))) return localContent(state, file);
    return contentOf(await decrypt(readLocal(file.path), file.path), true);
  });
}

export function fileContent({ path, stats: { size } }: LocalPath): Content {
  const read = (): Buffer => readLocal(path);
  const open = (): ReturnType<typeof createReadStream> => createReadStream(encodeText(path), { highWaterMark: CHUNK });
  const small = size <= LARGEST_UNSTREAMED;
  let sum: string | Promise<string> | undefined;
  return {
    size,
    read,
    input: () => (small ? read() : { size, open }),
    sha256: () => (sum ??= small ? sha256Of(read()) : hashFile(path)),
  };
}

export async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(encodeText(path), { highWaterMark: CHUNK })) hash.update(chunk);
  } catch (error) {
    throw unreadable(path, error);
  }
  return hash.digest('hex');
}

/** Makes a failure to read a local path the user's mistake. Its name need not be UTF-8. */
export function reading<T>(path: string, read: (name: Buffer) => T): T {
  try {
    return read(encodeText(path));
  } catch (error) {
    throw unreadable(path, error);
  }
}

function unreadable(path: string, error: unknown): Error {
  return new UsageError(`Cannot read ${path}: ${toError(error).message}`, { cause: error });
}

function readHead(name: Buffer): Buffer {
  const descriptor = openSync(name, 'r');
  try {
    const head = Buffer.alloc(HEAD);
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

function oncePerVersion<T>(state: State, cache: string, { path, stats }: LocalPath, make: () => T): T {
  const known = state.shared(cache, () => new Map<string, { version: string; value: T }>());
  const version = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  let hit = known.get(path);
  if (hit?.version !== version) {
    hit = { version, value: make() };
    known.set(path, hit);
  }
  return hit.value;
}

function readLocal(path: string): Buffer {
  return reading(path, (name) => readFileSync(name));
}
