import { createHash } from 'node:crypto';
import { arg, type Command, type Fact, type Host, OperationError, UnknownError } from '@fig-deploy/core';
import { isUrl, maskLogins } from '@fig-deploy/facts';
import { download } from '../files/download.ts';

export const PACKAGE_FILE = {
  /** A path on the host, or a URL, which is downloaded once and kept in `/var/cache/fig-deploy`. */
  src: arg.name().transform(maskLogins),
  /** Whether the package should be installed. With `false`, it is removed at whatever version it is. */
  present: arg.boolean().default(true),
  /** The checksum that a download must have. */
  sha256sum: arg.name().optional(),
};

/** Gets a package file onto the host if need be, and gives its path and what `describe` says about it. */
export async function* fetchPackage<Info>(
  { host, preview }: { host: Host; preview: boolean },
  { src, sha256sum }: { src: string; sha256sum?: string },
  extension: string,
  describe: Fact<{ package: string }, Info | null>,
): AsyncGenerator<Command, { path: string; info: Info }, undefined> {
  // Package managers tell a file from a name by its slash.
  let path = src.startsWith('/') ? src : `./${src}`;
  if (isUrl(src)) {
    path = `/var/cache/fig-deploy/${createHash('sha256').update(src).digest('hex').slice(0, 32)}${extension}`;
    let downloads = false;
    for await (const command of download.plan({ src, dest: path, sha256sum, mode: '644' })) {
      downloads = true;
      // Filling the cache is no reason to restart anything.
      yield typeof command === 'object' && command.kind === 'shell' ? command.with({ changedWhen: false }) : command;
    }
    if (downloads && preview) throw new UnknownError('the package has not been downloaded yet');
  }
  const info = await host.getFact(describe, { package: path });
  if (!info) throw new OperationError(`${src} does not exist on the host. Upload it with files.put, or give a URL.`);
  return { path, info };
}
