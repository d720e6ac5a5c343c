import { operation, sh } from '@fig-deploy/core';
import { ApkProvided, facts } from '@fig-deploy/facts';
import { LATEST, needsPackages, PRESENT, packageList, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { names, type PackageManager, specs } from '../packaging/manager.ts';
import { apk } from './program.ts';
import { update } from './update.ts';
import { upgrade } from './upgrade.ts';

/**
 * Installs, upgrades or removes Alpine packages. Removing one that another still needs is an error.
 *
 * @sampleOnly The test hosts have no apk.
 * @example
 * apk.packages({ packages: ['nginx', 'curl=8.9.1-r2'], update: true });
 */
export const packages = operation({
  name: 'apk.packages',
  args: {
    /** Names, each with an optional `@tag` and `=version`. Other constraints, such as `~1.2`, are left to apk on every run. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
    ...UPDATE_AND_UPGRADE,
  },
  check: needsPackages,
  plan(args, { host }) {
    const manager: PackageManager = {
      scope: 'apk',
      listing: apk(['info', '-v']),
      parse(spec) {
        const [, name = spec, version] = /^([^@=<>~]+)(?:@[^=<>~]+)?=?(.+)?$/.exec(spec) ?? [];
        return { name, version };
      },
      async installed(wanted) {
        const real = await host.getFact(facts.apk.ApkPackages);
        const others = names(wanted).filter((name) => args.present && !Object.hasOwn(real, name));
        const provided = await Promise.all(others.map((name) => host.getFact(ApkProvided, { package: name })));
        return {
          ...real,
          ...Object.fromEntries(others.filter((_, at) => provided[at]).map((name) => [name, ['provided']])),
        };
      },
      satisfies: (installed, wanted) => (/^\d/.test(wanted) ? installed === wanted : undefined),
      outdated: () => host.getFact(facts.apk.ApkUpdates),
      install: (wanted) => apk(['add', ...specs(wanted)]),
      upgrade: (wanted) => apk(['add', '--upgrade', ...specs(wanted)]),
      // `apk del` succeeds even where it keeps a package for the sake of another.
      remove: (wanted) => sh`${apk(['del', ...names(wanted)])} || exit
        kept=$(apk info -e ${names(wanted)})
        [ -z "$kept" ] || { echo Other packages still need $kept. >&2; exit 1; }`,
    };
    return inTurn(args.update && update.plan(), args.upgrade && upgrade.plan(), ensurePackages(host, manager, args));
  },
});
