import { arg, operation } from '@fig-deploy/core';
import { PACKAGE_LISTS } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { refreshLists } from '../packaging/lists.ts';
import { PKG_PLACE, pkg, pkgScope } from './program.ts';

/**
 * Refreshes pkg's package lists, which never counts as a change.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * pkg.update();
 */
export const update = operation({
  name: 'pkg.update',
  args: {
    ...PKG_PLACE,
    /** Download the lists even if they seem to be current. */
    force: arg.boolean().default(false),
  },
  touches: PACKAGE_LISTS,
  // A refresh leaves nothing to compare.
  verify: false,
  plan: ({ jail, reponame, force }) => [
    refreshLists(pkgScope(jail), pkg(jail, ['update', ...flags({ '-f': force, '-r': reponame })])),
  ],
});
