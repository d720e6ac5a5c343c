import { operation } from '@fig-deploy/core';
import { JAIL, PkgSimulation } from '@fig-deploy/facts';
import { versionChange } from '../packaging/describe.ts';
import { pkg } from './program.ts';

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
  async *plan({ jail }, { host }) {
    const unneeded = await host.getFact(PkgSimulation, { jail, command: 'autoremove' });
    if (unneeded.length === 0) return host.noop('every package is needed');
    yield pkg(jail, ['autoremove']).with({
      label: `remove ${unneeded.map(({ name }) => name).join(', ')}`,
      changes: unneeded.map(versionChange),
    });
  },
});
