import { posix } from 'node:path';
import { operation } from '@fig-deploy/core';
import { Inspect, pathArg } from '@fig-deploy/facts';
import { whyNotRemovable } from './arguments.ts';
import { makeDirectories } from './change/directories.ts';
import { inspectPath, surroundingsOf } from './change/look.ts';
import { movement } from './change/removal.ts';
import { areaOf } from './change/touches.ts';

/**
 * Moves an original out of the way, once, before something else takes its place. A symbolic link is left alone, and so
 * is a path that has a backup already.
 * @example
 * files.backup({ path: '~/.zshrc' }); // to ~/.backups/.zshrc
 * files.backup({ path: '/etc/nginx/nginx.conf', dir: '/var/backups/originals' });
 */
export const backup = operation({
  name: 'files.backup',
  args: {
    /** The file or directory. */
    path: pathArg(),
    /** Where backups go. Each keeps its path there: from the home directory if it is under it, otherwise from `/`. */
    dir: pathArg().default('~/.backups'),
  },
  subject: ({ path }) => path,
  verify: true,
  touches: ({ path, dir }) => [path, dir].map(areaOf),
  check: ({ path }) => whyNotRemovable(path),
  async *plan({ path, dir }, { host }) {
    const [found, home] = await Promise.all([
      inspectPath(host, { path }),
      host.getFact(Inspect, { path: '~', follow: true }),
    ]);
    if (!found.entry || found.entry.type === 'link') return host.noop(`there is no original at ${path}`);
    const kept = posix.relative(found.path.startsWith(`${home.path}/`) ? home.path : '/', found.path);
    const copy = await inspectPath(host, { path: `${dir}/${kept}` });
    if (copy.entry) return host.noop(`${path} has a backup at ${copy.path}`);
    // The original may have been protected by its directory alone.
    let around = await surroundingsOf(host, copy);
    for (const each of copy.missing)
      around = { ...around, parent: yield* makeDirectories([each], around, { mode: '700' }) };
    yield movement(found.path, copy.path);
  },
});
