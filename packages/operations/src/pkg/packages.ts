import { operation, sh } from '@fig-deploy/core';
import { PkgDatabase, PkgSimulation, PkgTrial, versionsByName } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager, type Verb, type Wanted } from '../packaging/manager.ts';
import { PKG_PLACE, pkg, pkgScope } from './program.ts';

/**
 * Installs, upgrades or removes FreeBSD packages.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * pkg.packages({ packages: ['nginx', 'devel/git'], jail: 'web' });
 */
export const packages = operation({
  name: 'pkg.packages',
  args: {
    /** Names, each with an optional `-version`; or origins, such as `www/nginx`. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
    ...PKG_PLACE,
  },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan({ jail, reponame, ...goal }, context) {
    const { host } = context;
    const repository = flags({ '-r': reponame });
    const words = (verb: Verb, wanted: readonly Wanted[]): string[] =>
      verb === 'remove' ? ['delete', ...names(wanted)] : [verb, ...repository, ...names(wanted)];
    const manager: PackageManager = {
      scope: pkgScope(jail),
      installed: async () =>
        versionsByName(
          (await host.getFact(PkgDatabase, { jail })).flatMap(({ name, version, origin }) =>
            [name, `${name}-${version}`, origin].map((form) => [form, version] as const),
          ),
        ),
      async outdated() {
        const [entries, changes] = await Promise.all([
          host.getFact(PkgDatabase, { jail }),
          host.getFact(PkgSimulation, { jail, command: ['upgrade', ...repository] }),
        ]);
        const originOf = (name: string): string => entries.find((entry) => entry.name === name)?.origin ?? '';
        const newer = changes.filter(({ from, to }) => from && to);
        return [...newer, ...newer.map((change) => ({ ...change, name: originOf(change.name) }))];
      },
      marks: {
        isAutomatic: async (item) =>
          (await host.getFact(PkgDatabase, { jail })).some(
            ({ name, version, origin, automatic }) =>
              automatic && [name, `${name}-${version}`, origin].includes(item.name),
          ),
        // `pkg set` takes one package at a time.
        markWanted: (wanted) =>
          sh.join(
            names(wanted).map((name) => pkg(jail, ['set', '-A', '0', name])),
            '\n',
          ),
      },
      simulate: (verb, wanted) => host.getFact(PkgTrial, { words: words(verb, wanted), place: jail }),
      install: (wanted) => pkg(jail, words('install', wanted)),
      upgrade: (wanted) => pkg(jail, words('upgrade', wanted)),
      remove: (wanted) => pkg(jail, words('remove', wanted)),
    };
    return ensurePackages(context, manager, goal);
  },
});
