import { arg, OperationError, operation } from '@fig-deploy/core';
import { pathArg } from '@fig-deploy/facts';
import { whyNotRemovable } from './arguments.ts';
import { inspectPath } from './change/look.ts';
import { heldIn, inspectToRemove, removal } from './change/removal.ts';
import { areaOf } from './change/touches.ts';

/**
 * Removes whatever is at a path. A link is removed itself, never what it leads to.
 * @example
 * files.remove({ path: '/etc/nginx/sites-enabled/default' });
 * files.remove({ path: '/srv/app/cache', recursive: true });
 */
export const remove = operation({
  name: 'files.remove',
  args: {
    /** What to remove. `/`, `~` and `.` are refused. */
    path: pathArg(),
    /** Allow it to be a directory, which goes with all that it holds. */
    recursive: arg.boolean().default(false),
  },
  subject: ({ path }) => path,
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  check: ({ path }) => whyNotRemovable(path),
  async *plan({ path, recursive }, { host }) {
    const found = await (recursive ? inspectToRemove(host, path) : inspectPath(host, { path }));
    if (!found.entry) return host.noop(`${path} does not exist`);
    if (found.entry.type === 'directory' && !recursive) {
      throw new OperationError(`${path} is a directory. Add \`recursive: true\` to remove it with all that it holds.`);
    }
    yield removal(found.path, found.entry, await heldIn(host, found));
  },
});
