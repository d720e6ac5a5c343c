import { Readable } from 'node:stream';
import { OperationError, type Source } from '@fig-deploy/core';
import { encodeText, modeBits } from '@fig-deploy/facts';
import type { Content } from '../write/content.ts';

const BLOCK = 512;
const NAME_FIELD = 100;
const CHUNK = 256 * 1024;
const LARGEST_UNSTREAMED = 128 * 1024;
const TYPE_FLAGS = { file: '0', link: '2', directory: '5' };

export interface Member {
  readonly name: string;
  readonly type: keyof typeof TYPE_FLAGS;
  readonly mode: string;
  readonly target?: string;
  readonly content?: Content;
}

/**
 * A tar archive in GNU's form, which BusyBox and BSD read too, and which takes names that are not UTF-8. A large one is
 * a stream that reads each file as its turn comes.
 */
export async function tarArchive(members: readonly Member[]): Promise<Uint8Array | Source> {
  const size = members.reduce((sum, member) => sum + sizeOf(member), 2 * BLOCK);
  const open = (): Readable => Readable.from(inChunks(pieces(members)), { objectMode: false });
  return size > LARGEST_UNSTREAMED ? { size, open } : Buffer.concat(await open().toArray());
}

function sizeOf({ name, target = '', content }: Member): number {
  const long = [name, target].map((text) => encodeText(text).length).filter((length) => length > NAME_FIELD);
  return long.reduce((sum, length) => sum + BLOCK + padded(length + 1), BLOCK + padded(content?.size ?? 0));
}

async function* pieces(members: readonly Member[]): AsyncGenerator<Uint8Array> {
  for (const member of members) {
    const { content } = member;
    const [name, target] = [encodeText(member.name), encodeText(member.target ?? '')];
    if (target.length > NAME_FIELD) yield longName('K', target);
    if (name.length > NAME_FIELD) yield longName('L', name);
    yield header(TYPE_FLAGS[member.type], name, content?.size ?? 0, modeBits(member.mode), target);
    if (!content) continue;
    const input = content.input();
    let length = 0;
    for await (const chunk of input instanceof Uint8Array ? [input] : input.open()) {
      length += chunk.length;
      // Bytes beyond the announced size would be read as the next header.
      if (length > content.size) break;
      yield chunk;
    }
    if (length !== content.size)
      throw new OperationError(
        `The local ${member.name.replace(/^[^/]*\//, '')} changed while it was being sent. Run again.`,
      );
    yield Buffer.alloc(padded(length) - length);
  }
  yield Buffer.alloc(2 * BLOCK);
}

async function* inChunks(source: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let held: Uint8Array[] = [];
  let length = 0;
  for await (const piece of source) {
    held.push(piece);
    length += piece.length;
    if (length < CHUNK) continue;
    yield Buffer.concat(held, length);
    [held, length] = [[], 0];
  }
  if (length > 0) yield Buffer.concat(held, length);
}

function longName(flag: string, text: Buffer): Buffer {
  const start = header(flag, Buffer.from('././@LongLink'), text.length + 1, 0, Buffer.alloc(0));
  return Buffer.concat([start, text], BLOCK + padded(text.length + 1));
}

function header(flag: string, name: Buffer, size: number, mode: number, target: Buffer): Buffer {
  const block = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, '0')}\0`;
  name.copy(block, 0, 0, NAME_FIELD);
  // Mode, uid, gid, size, time, a blank checksum, and the type.
  block.write(
    `${octal(mode, 7)}${octal(0, 7)}${octal(0, 7)}${octal(size, 11)}${octal(0, 11)}        ${flag}`,
    100,
    'latin1',
  );
  target.copy(block, 157, 0, NAME_FIELD);
  block.write('ustar  ', 257, 'latin1');
  let sum = 0;
  for (let at = 0; at < 265; at++) sum += block[at] as number;
  block.write(octal(sum, 6), 148, 'latin1');
  return block;
}

function padded(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}
