import { randomBytes } from 'node:crypto';
import { createWriteStream, mkdirSync, realpathSync, statSync, type WriteStream } from 'node:fs';
import { chmod, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { finished } from 'node:stream/promises';
import { OperationError, type Sink } from '@fig-deploy/core';
import { TEMPORARY_PREFIX } from '@fig-deploy/facts';

export interface SinkOptions {
  readonly size?: number;
  /** For a file that does not exist yet, before the umask. */
  readonly mode?: number;
  readonly createDirectory?: boolean;
}

/** Writes a local file, which is replaced only once the command has succeeded. */
export function localSink(dest: string, { size, mode = 0o666, createDirectory }: SinkOptions = {}): Sink {
  let open: { stream: WriteStream; temporary: string; path: string; kept?: number } | undefined;
  return {
    size,
    open() {
      if (createDirectory) mkdirSync(dirname(dest), { recursive: true });
      const old = statSync(dest, { throwIfNoEntry: false });
      if (old && !old.isFile()) throw new OperationError(`The local ${dest} is not a regular file.`);
      const path = old ? realpathSync(dest) : dest;
      const temporary = join(dirname(path), TEMPORARY_PREFIX + randomBytes(6).toString('hex'));
      const stream = createWriteStream(temporary, { flags: 'wx', mode: old ? 0o600 : mode });
      open = { stream, temporary, path, kept: old?.mode };
      return stream;
    },
    async close(succeeded) {
      if (!open) return;
      const { stream, temporary, path, kept } = open;
      try {
        await finished(stream.end());
        if (succeeded && kept !== undefined) await chmod(temporary, kept & 0o777);
        if (succeeded) await rename(temporary, path);
      } catch (error) {
        if (succeeded) throw error;
      } finally {
        await rm(temporary, { force: true });
      }
    },
  };
}
