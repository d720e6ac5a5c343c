import { operation } from '@fig-deploy/core';
import { PACKAGE_LISTS } from '@fig-deploy/facts';
import { refreshLists, warnOfSkipped } from '../packaging/lists.ts';
import { apk } from './program.ts';

/**
 * Refreshes apk's package lists, which never counts as a change.
 *
 * @example
 * apk.update();
 */
export const update = operation({
  name: 'apk.update',
  args: {},
  touches: PACKAGE_LISTS,
  // A refresh leaves nothing to compare.
  verify: false,
  plan: (_, context) => [
    refreshLists('apk', apk(['update'])).with({
      // Before 2.14, apk succeeds when a repository is down.
      failedWhen: (result) => result.exitCode !== 0 || warnOfSkipped(context, result, /^(WARNING|ERROR): .*/gm),
    }),
  ],
});
