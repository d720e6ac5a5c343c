import { existsSync } from 'node:fs';

/** The shells on this machine that act as `sh` when called by that name. */
export function installedShells() {
  return ['dash', 'bash', 'busybox', 'mksh']
    .map((name) => ({ name, path: ['/bin', '/usr/bin'].map((dir) => `${dir}/${name}`).find(existsSync) }))
    .filter(({ path }) => path);
}
