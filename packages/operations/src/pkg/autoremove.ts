import { operation } from '@fig-deploy/core';
import { JAIL, PkgSimulation } from '@fig-deploy/facts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { termsOf, versionChange } from '../packaging/describe.ts';
import { pkg, pkgScope } from './program.ts';

/**
 * Removes the dependencies that nothing needs any more.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * pkg.autoremove();
 */
export const autoremove = operation({
  name: 'pkg.autoremove',
  args: { ...JAIL },
  touches: SYSTEM_WIDE,
  verify: true,
  async *plan({ jail }, { host }) {
    const unneeded = await host.getFact(PkgSimulation, { jail, command: 'autoremove' });
    if (unneeded.length === 0) return host.noop('every package is needed');
    yield pkg(jail, ['autoremove']).with({
      label: `remove ${unneeded.map(({ name }) => name).join(', ')}`,
      changes: unneeded.map(versionChange),
      terms: () => termsOf(unneeded, pkgScope(jail)),
    });
  },
});
