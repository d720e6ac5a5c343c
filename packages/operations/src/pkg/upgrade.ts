import { arg, operation } from '@fig-deploy/core';
import { PkgSimulation } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { upgradeAll } from '../packaging/upgrade.ts';
import { PKG_PLACE, pkg, pkgScope } from './program.ts';

/**
 * Upgrades all installed FreeBSD packages.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * pkg.upgrade();
 */
export const upgrade = operation({
  name: 'pkg.upgrade',
  args: {
    ...PKG_PLACE,
    /** Reinstall the packages that are up to date too, on every run. */
    force: arg.boolean().default(false),
  },
  touches: SYSTEM_WIDE,
  verify: true,
  plan({ jail, reponame, force }, context) {
    const command = ['upgrade', ...flags({ '-f': force, '-r': reponame })];
    return upgradeAll(context, {
      scope: pkgScope(jail),
      listed: () => context.host.getFact(PkgSimulation, { jail, command }),
      command: () => pkg(jail, command).with({ repeats: force }),
    });
  },
});
