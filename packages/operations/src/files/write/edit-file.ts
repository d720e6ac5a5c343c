import { type Command, type Host, OperationError, sh } from '@fig-deploy/core';
import { byteWord, chooseHasher, decodeText, type Inspection, sha256Of } from '@fig-deploy/facts';
import { setAttributes } from '../change/attributes.ts';
import { inspectTarget, requireType } from '../change/look.ts';
import { removal } from '../change/removal.ts';
import { contentOf } from './content.ts';
import { identityOf, lock, refuseIfChanged, UNLOCK } from './lock.ts';
import { clearLeftovers } from './workspace.ts';
import { type WriteOptions, writeFile } from './write-file.ts';

export interface EditOptions extends WriteOptions {
  readonly path: string;
  /** Keeps the content out of diffs. */
  readonly secret?: boolean;
}

/** The read that `editFile` makes, for an operation that wants it to travel with its other facts. */
export function readAhead(host: Host, path: string): Promise<Inspection> {
  return inspectTarget(host, { path, content: true });
}

/**
 * Edits a text file by a pure function, in which `null` stands for no file. The write is refused, and the operation
 * planned again, if the file changes after it was read. Gives whether anything changes.
 */
export async function* editFile(
  host: Host,
  options: EditOptions,
  edit: (text: string | null) => string | null,
): AsyncGenerator<Command, boolean, undefined> {
  const found = await readAhead(host, options.path);
  requireType(found, 'file', 'Only a regular file can be edited.');
  if (found.content && isUtf16(found.content)) {
    throw new OperationError(`${found.path} is in UTF-16, which cannot be edited. Replace it with files.put.`);
  }
  const before = found.content ? decodeText(found.content) : null;
  const after = edit(before);
  if (after === before) {
    yield* clearLeftovers(found);
    return yield* setAttributes(found, options);
  }
  if (after !== null) {
    const content = contentOf(after, options.secret || found.secret);
    yield* writeFile(host, found, content, { ...options, edited: true, diff: true });
  } else if (found.entry && found.content) {
    const [named = found] = found.links;
    const guard = sh.join([
      chooseHasher('sha256'),
      sh`path=${byteWord(found.path)}; old=$path claim=; trap '${UNLOCK}' EXIT`,
      lock(identityOf(found.path, found.entry)),
      refuseIfChanged(sha256Of(found.content)),
    ]);
    yield removal(named.path, named.entry ?? found.entry, [], guard);
  }
  return true;
}

function isUtf16([first, second]: Uint8Array): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}
