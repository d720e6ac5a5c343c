import { arg, operation } from '@fig-deploy/core';
import { whyNotEmptied } from './arguments.ts';
import { areaOf } from './change/touches.ts';
import { requireLocal, searchPath } from './local/find-local.ts';
import { walkLocal } from './local/walk.ts';
import { MIRROR, mirror } from './tree/mirror.ts';

/**
 * Makes a directory on the host hold what a local folder holds: files, modes, links and empty folders. It takes one
 * listing, compares by content, and sends the differences as one stream. Each file is replaced in one step.
 * @example
 * files.sync({ src: 'site', dest: '/var/www/html', user: 'www-data', delete: true, excludeDir: 'uploads' });
 */
export const sync = operation({
  name: 'files.sync',
  args: {
    ...MIRROR,
    /** Remove what `dest` holds and `src` does not, directories too. What is excluded is spared. */
    delete: arg.boolean().default(false),
  },
  subject: ({ dest }) => dest,
  verify: true,
  touches: ({ dest }) => [areaOf(dest)],
  check: (args) => (args.delete ? whyNotEmptied(args.dest) : undefined),
  plan(options, context) {
    const folders = searchPath(context.directories, options.addDeployDir);
    const folder = requireLocal(options.src, folders, 'folder', 'Use files.put for a file.');
    return mirror(context, folder, () => walkLocal(context.state, folder.path, options), {
      ...options,
      existing: 'replace',
    });
  },
});
