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
import { clearLeftovers } from './write/workspace.ts';

/**
 * Makes a directory with its parents, sets its owner and mode, or removes it with all that it holds. A link to a
 * directory counts as that directory.
 * @example
 * files.directory({ path: '/srv/app', user: 'app', group: 'app', mode: '750' });
 * files.directory({ path: '/var/www', mode: 'a=rX,u+w', recursive: true });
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
    ...FORCE,
  },
  subject: ({ path }) => path,
  verify: true,
  stages: true,
  touches: (args) => pathAndBackup(args.path, args),
  check({ path, present, recursive }) {
    if (!present) return whyNotRemovable(path);
    return recursive ? whyNotRecursive(path) : undefined;
  },
  async *plan({ path, present, recursive, ...wanted }, context) {
    const { host } = context;
    if (!present) return yield* ensureAbsent(host, await inspectToRemove(host, path), 'directory', wanted);
    const deep = recursive && (wanted.user || wanted.group || wanted.mode);
    const items = deep ? await host.getFact(Tree, { path }) : undefined;
    const found = yield* occupy(host, path, 'directory', wanted);
    yield* clearLeftovers(found);
    if (!found.entry) {
      return yield* makeDirectories([...found.missing, found.path], await surroundingsOf(host, found), wanted);
    }
    const changed = yield* items
      ? setTreeAttributes(found, items, wanted)
      : insistOnModes(context, setAttributes(found, wanted));
    if (!changed) host.noop(`${path} is up to date`);
  },
});
