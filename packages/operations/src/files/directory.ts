import { arg, operation } from '@fig-deploy/core';
import { pathArg, Tree } from '@fig-deploy/facts';
import { ATTRIBUTES, FORCE, whyNotRecursive, whyNotRemovable } from './arguments.ts';
import { setAttributes } from './change/attributes.ts';
import { makeDirectories } from './change/directories.ts';
import { insistOnModes } from './change/insist.ts';
import { surroundingsOf } from './change/look.ts';
import { occupy } from './change/occupy.ts';
import { setTreeAttributes } from './change/recursive.ts';
import { ensureAbsent, inspectToRemove } from './change/removal.ts';
import { pathAndBackup } from './change/touches.ts';
import { purgeCommands } from './purge/purge.ts';
import { clearLeftovers } from './write/workspace.ts';

/**
 * Makes a directory with its parents, sets its owner and mode, or removes it with all that it holds. A link to a
 * directory counts as that directory.
 * @example
 * files.directory({ path: '/srv/app', user: 'app', group: 'app', mode: '750' });
 * files.directory({ path: '/var/www', mode: 'a=rX,u+w', recursive: true });
 * files.directory({ path: '/etc/nginx/conf.d', purge: true, keep: 'local-*.conf' });
 */
export const directory = operation({
  name: 'files.directory',
  args: {
    /** The directory. Parents that are made for it get the default owner and mode. */
    path: pathArg(),
    /** Whether it should exist. */
    present: arg.boolean().default(true),
    ...ATTRIBUTES,
    /** Check and set `user`, `group` and `mode` on everything under it too. Links are never followed. */
    recursive: arg.boolean().default(false),
    /** Remove all in it that no step of the deploy names. If the run cannot see every step, as under `--limit`, it only warns; `'force'` purges even then. */
    purge: arg.oneOf(true, false, 'force').default(false),
    /** With `purge`: shell patterns for more that stays, each matching a name or a path inside the directory. */
    keep: arg
      .list(arg.name().check((pattern) => !pattern.startsWith('/'), 'must be relative to the directory'))
      .optional(),
    ...FORCE,
  },
  subject: ({ path }) => path,
  verify: true,
  stages: true,
  touches: (args) => pathAndBackup(args.path, args),
  check({ path, present, recursive, purge, keep }) {
    if (keep && !purge) return 'keep goes with purge.';
    if (purge && !present) return 'purge cannot go with present: false.';
    if (purge && whyNotRemovable(path))
      return `refusing to purge ${JSON.stringify(path)}. Give the directory by its own name.`;
    if (!present) return whyNotRemovable(path);
    return recursive ? whyNotRecursive(path) : undefined;
  },
  async *plan({ path, present, recursive, purge, keep = [], ...wanted }, context) {
    const { host } = context;
    if (!present) return yield* ensureAbsent(host, await inspectToRemove(host, path), 'directory', wanted);
    const deep = recursive && (wanted.user || wanted.group || wanted.mode);
    const items = deep ? await host.getFact(Tree, { path }) : undefined;
    const removals = purge ? await purgeCommands(context, { path, purge, keep }) : [];
    const found = yield* occupy(host, path, 'directory', wanted);
    yield* clearLeftovers(found);
    if (!found.entry) {
      return yield* makeDirectories([...found.missing, found.path], await surroundingsOf(host, found), wanted);
    }
    const changed = yield* items
      ? setTreeAttributes(found, items, wanted)
      : insistOnModes(context, setAttributes(found, wanted));
    yield* removals;
    if (!changed && removals.length === 0) host.noop(`${path} is up to date`);
  },
});
