import { operation } from '@fig-deploy/core';
import { pipxMetadata } from '@fig-deploy/facts';
import { watched } from '../packaging/watched.ts';
import { pipx } from './program.ts';

/**
 * Upgrades all of the user's pipx applications. A preview shows it as unknown; it is a change only if a version changed.
 *
 * @example
 * pipx.upgradeAll();
 */
export const upgradeAll = operation({
  name: 'pipx.upgradeAll',
  args: {},
  plan: () => [
    watched(pipx(['upgrade-all']), pipxMetadata(false)).with({ label: 'upgrade all applications if needed' }),
  ],
});
