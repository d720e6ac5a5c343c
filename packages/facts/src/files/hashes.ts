import { fact } from '@fig-deploy/core';
import { throughView } from './preview/foresee.ts';
import type { View } from './preview/view.ts';
import type { Algorithm } from './read/checksums.ts';
import { PATH } from './stat.ts';

/** A file's MD5 in hex, or `null` if there is no regular file. */
export const Md5File = fact({ name: 'files.Md5File', args: PATH, ...throughView('files.Md5File', hashWith('md5')) });

/** A file's SHA-1 in hex, or `null` if there is no regular file. */
export const Sha1File = fact({
  name: 'files.Sha1File',
  args: PATH,
  ...throughView('files.Sha1File', hashWith('sha1')),
});

/** A file's SHA-256 in hex, or `null` if there is no regular file. */
export const Sha256File = fact({
  name: 'files.Sha256File',
  args: PATH,
  ...throughView('files.Sha256File', hashWith('sha256')),
});

/** A file's SHA-384 in hex, or `null` if there is no regular file. BusyBox alone cannot compute it. */
export const Sha384File = fact({
  name: 'files.Sha384File',
  args: PATH,
  ...throughView('files.Sha384File', hashWith('sha384')),
});

function hashWith(algorithm: Algorithm): (args: { path: string }, view: View) => Promise<string | null> {
  return async (args, view) => {
    const { path, entry } = await view.locate({ path: args.path, size: algorithm === 'sha256' ? 0 : undefined }, true);
    return entry?.type === 'file' ? view.checksum(path, entry, algorithm) : null;
  };
}
