import { operation } from '@fig-deploy/core';
import { pipxMetadata } from '@fig-deploy/facts';
import { placesOf } from '../packaging/areas.ts';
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
  touches: placesOf('pipx'),
  // The manager decides, and the lists before and after are compared.
  verify: false,
  plan: () => [
    watched(pipx(['upgrade-all']), pipxMetadata(false)).with({ label: 'upgrade all applications if needed' }),
  ],
});
