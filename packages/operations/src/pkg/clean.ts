import { arg, operation } from '@fig-deploy/core';
import { JAIL } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { pkg } from './program.ts';

/**
 * Deletes outdated downloads from pkg's cache, which never counts as a change.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * pkg.clean({ allPkg: true });
 */
export const clean = operation({
  name: 'pkg.clean',
  args: {
    /** Delete the current downloads too. */
    allPkg: arg.boolean().default(false),
    ...JAIL,
  },
  touches: ['/var/cache/pkg'],
  // An emptier cache is no state that was asked for.
  verify: false,
  plan: ({ allPkg, jail }) => [
    pkg(jail, ['clean', ...flags({ '-a': allPkg })]).with({
      label: 'clean the package cache',
      changedWhen: false,
      effects: [],
    }),
  ],
});
