import { operation, sh } from '@fig-deploy/core';
import { facts, NPM_DIRECTORY, npmPlace } from '@fig-deploy/facts';
import { LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager, specs, splitAt } from '../packaging/manager.ts';
import { inSemverRange } from '../packaging/semver-range.ts';

const FROM_REGISTRY = /^(@[\w.~-]+\/)?\w[\w.~-]*(?<!\.tgz|\.tar\.gz)(@.+)?$/;

/**
 * Installs, upgrades or removes npm packages, globally or in a project. npm itself decides about tags, URLs and paths,
 * so a preview shows those as unknown.
 *
 * @example
 * npm.packages({ packages: ['pm2', 'typescript@^5'] });
 */
export const packages = operation({
  name: 'npm.packages',
  args: {
    /** Names, each with an optional `@version`, `@range` or `@tag`; also URLs and paths on the host. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
    ...NPM_DIRECTORY,
  },
  check: needsPackages,
  plan({ directory, ...goal }, { host }) {
    const npm = sh`npm ${npmPlace(directory)} --no-update-notifier --no-audit --no-fund`;
    const manager: PackageManager = {
      scope: `npm ${directory ?? '--global'}`,
      listing: sh`${npm} ls --depth=0`,
      parse: (spec) => (FROM_REGISTRY.test(spec) ? splitAt('@')(spec) : { name: spec, opaque: true }),
      installed: () => host.getFact(facts.npm.NpmPackages, { directory }),
      satisfies: inSemverRange,
      outdated: () => host.getFact(facts.npm.NpmUpdates, { directory }),
      install: (wanted) => sh`${npm} install -- ${specs(wanted)}`,
      upgrade: (wanted) => sh`${npm} install -- ${names(wanted).map((name) => `${name}@latest`)}`,
      remove: (wanted) => sh`${npm} uninstall -- ${names(wanted)}`,
    };
    return ensurePackages(host, manager, goal);
  },
});
