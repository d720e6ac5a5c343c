import { arg, operation } from '@fig-deploy/core';
import { lastName, pathArg } from '@fig-deploy/facts';
import { whyNotRemovable } from './arguments.ts';
import { areaOf } from './change/touches.ts';
import { rename } from './rename.ts';

/**
 * Moves a file, directory or link on the host into a directory, under the same name. If it is there and gone from
 * `src`, it has been done already. To change the name, use `files.rename`.
 * @example
 * files.move({ src: '/tmp/tool-1.2/tool', dest: '/usr/local/bin' });
 */
export const move = operation({
  name: 'files.move',
  args: {
    /** What to move. */
    src: pathArg(),
    /** The directory to move it into, which must exist. */
    dest: pathArg(),
    /** Replace what has that name in `dest`, even a whole directory, rather than fail. */
    overwrite: arg.boolean().default(false),
  },
  subject: ({ src }) => src,
  verify: true,
  touches: ({ src, dest }) => [src, `${dest}/${lastName(src)}`].map(areaOf),
  check: ({ src }) => whyNotRemovable(src),
  plan: ({ src, dest, overwrite }) =>
    rename.plan({ src, dest: `${dest.replace(/\/$/, '')}/${lastName(src)}`, overwrite, createRemoteDir: false }),
});
