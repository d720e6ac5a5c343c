import { arg, OperationError, operation } from '@fig-deploy/core';
import { pathArg, Tree } from '@fig-deploy/facts';
import { ATTRIBUTES, whyNotRecursive } from './arguments.ts';
import { setAttributes } from './change/attributes.ts';
import { insistOnModes } from './change/insist.ts';
import { inspectTarget } from './change/look.ts';
import { setTreeAttributes } from './change/recursive.ts';
import { areaOf } from './change/touches.ts';

/**
 * Sets the mode or the owner of whatever is at a path, as `chmod` and `chown` do. It makes nothing.
 * @example
 * files.permissions({ path: '/etc/shadow', mode: 'o-rwx' });
 * files.permissions({ path: '/srv/app', user: 'app', mode: 'u=rwX,go=rX', recursive: true });
 */
export const permissions = operation({
  name: 'files.permissions',
  args: {
    /** What to change, which must exist. A link here is followed. */
    path: pathArg(),
    ...ATTRIBUTES,
    /** Check and change everything under a directory too. Links under it are never followed. */
    recursive: arg.boolean().default(false),
  },
  subject: ({ path }) => path,
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  check({ path, user, group, mode, recursive }) {
    if (!user && !group && !mode) return 'give user, group or mode.';
    return recursive ? whyNotRecursive(path) : undefined;
  },
  async *plan({ path, recursive, ...wanted }, context) {
    const { host } = context;
    const [found, items] = await Promise.all([
      inspectTarget(host, { path }),
      recursive ? host.getFact(Tree, { path }) : undefined,
    ]);
    if (!found.entry) throw new OperationError(`${path} does not exist. Make it with files.file or files.directory.`);
    const changed = yield* items?.size
      ? setTreeAttributes(found, items, wanted)
      : insistOnModes(context, setAttributes(found, wanted));
    if (!changed) host.noop(`${path} is up to date`);
  },
});
