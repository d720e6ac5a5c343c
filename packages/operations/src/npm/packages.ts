import { operation, sh } from '@fig-deploy/core';
import { facts, NPM_DIRECTORY, NpmTrial, npmPlace } from '@fig-deploy/facts';
import { placesOf } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager, specs, splitAt, type Verb, type Wanted } from '../packaging/manager.ts';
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
  touches: ({ directory }) => placesOf('npm', directory),
  verify: true,
  check: needsPackages,
  plan({ directory, ...goal }, context) {
    const { host } = context;
    const npm = sh`npm ${npmPlace(directory)} --no-update-notifier --no-audit --no-fund`;
    const manager: PackageManager = {
      scope: `npm ${directory ?? '--global'}`,
      listing: sh`${npm} ls --depth=0`,
      parse: (spec) => (FROM_REGISTRY.test(spec) ? splitAt('@')(spec) : { name: spec, opaque: true }),
      installed: () => host.getFact(facts.npm.NpmPackages, { directory }),
      satisfies: inSemverRange,
      outdated: () => host.getFact(facts.npm.NpmUpdates, { directory }),
      slowSimulation: true,
      simulate: (verb, wanted) => host.getFact(NpmTrial, { words: words(verb, wanted), place: directory }),
      install: (wanted) => sh`${npm} ${words('install', wanted)}`,
      upgrade: (wanted) => sh`${npm} ${words('upgrade', wanted)}`,
      remove: (wanted) => sh`${npm} ${words('remove', wanted)}`,
    };
    return ensurePackages(context, manager, goal);
  },
});

function words(verb: Verb, wanted: readonly Wanted[]): string[] {
  if (verb === 'remove') return ['uninstall', '--', ...names(wanted)];
  return ['install', '--', ...(verb === 'upgrade' ? names(wanted).map((name) => `${name}@latest`) : specs(wanted))];
}
