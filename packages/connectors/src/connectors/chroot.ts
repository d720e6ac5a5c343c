import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { ConnectionError, quote } from '@fig-deploy/core';
import type { Connector } from '../connector.ts';
import { spawnWithRealPipes } from './real-pipes.ts';

const PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

export const chroot: Connector = {
  name: 'chroot',
  connect({ name, target }) {
    if (!target) throw new ConnectionError(`${name} does not name a directory. Write @chroot/mnt/image.`);
    const root = resolve(/^\.\.?\//.test(target) ? '.' : '/', target);
    const stat = (path: string) => statSync(path, { throwIfNoEntry: false });
    if (!stat(root)?.isDirectory()) throw new ConnectionError(`${name}: there is no directory ${root}.`);
    // Without the device, the first `>/dev/null` would create a file that every command then reads as its stdin.
    if (!stat(`${root}/dev/null`)?.isCharacterDevice()) {
      const dev = quote(`${root}/dev`);
      throw new ConnectionError(`${root} has no /dev/null. Run: mkdir -p ${dev} && mknod -m 666 ${dev}/null c 1 3`);
    }
    // This machine's environment means nothing in there.
    return {
      image: true,
      open: (command, options) =>
        spawnWithRealPipes(['env', '-i', `PATH=${PATH}`, 'chroot', root, ...command], options),
    };
  },
};
