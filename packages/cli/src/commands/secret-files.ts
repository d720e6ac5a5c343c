import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { toError, UsageError } from '@fig-deploy/core';

export const STDIN = '-';

export async function readInput(file: string): Promise<Buffer> {
  try {
    return await (file === STDIN ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${toError(error).message}`);
  }
}

/** Replaces a file, or a link's target, in one step. It keeps those of its mode's bits that are in `modeMask`. */
export async function replaceFile(file: string, bytes: Uint8Array, modeMask: number): Promise<void> {
  const target = await realpath(file);
  const { mode, uid, gid } = await stat(target);
  const temporary = join(dirname(target), `.fig-${randomUUID()}`);
  try {
    const handle = await open(temporary, 'wx', 0o600);
    try {
      await handle.writeFile(bytes);
      if (process.getuid?.() === 0) await handle.chown(uid, gid);
      await handle.chmod(mode & modeMask);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw new UsageError(`Cannot replace ${file}, which is unchanged: ${toError(error).message}`);
  }
}
