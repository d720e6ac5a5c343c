import { operation, sh } from '@fig-deploy/core';
import { CARGO_PATH, facts } from '@fig-deploy/facts';
import { placesOf } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager, specs, splitAt } from '../packaging/manager.ts';
import { inSemverRange } from '../packaging/semver-range.ts';

/**
 * Builds and installs, upgrades or removes Rust programs. cargo itself decides about `latest`, so a preview shows that
 * as unknown.
 *
 * @example
 * cargo.packages({ packages: ['ripgrep', 'fd-find@10.2.0'] });
 */
export const packages = operation({
  name: 'cargo.packages',
  args: {
    /** Names of crates, each with an optional `@version` or `@requirement`, such as `@^10`. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
  },
  touches: placesOf('cargo'),
  verify: true,
  check: needsPackages,
  plan(args, context) {
    const { host } = context;
    const manager: PackageManager = {
      scope: 'cargo',
      listing: sh`${CARGO_PATH} cargo install --list`,
      parse: splitAt('@'),
      installed: () => host.getFact(facts.cargo.CargoPackages),
      satisfies: (installed, wanted) => inSemverRange(installed, wanted.replaceAll(',', ' ')),
      install: (wanted) => sh`${CARGO_PATH} cargo install -- ${specs(wanted)}`,
      remove: (wanted) => sh`${CARGO_PATH} cargo uninstall -- ${names(wanted)}`,
    };
    return ensurePackages(context, manager, args);
  },
});
