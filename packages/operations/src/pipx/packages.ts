import { operation, sh } from '@fig-deploy/core';
import { facts, pipxMetadata, pythonName } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { placesOf } from '../packaging/areas.ts';
import { extraArguments, LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import type { PackageManager, Wanted } from '../packaging/manager.ts';
import { inRange } from '../packaging/version-range.ts';
import { parseRequirement } from '../pip/requirement.ts';
import { pipx } from './program.ts';

/**
 * Installs, upgrades or removes Python applications, each in an environment of its own. pipx itself decides about
 * `latest` and URLs, so a preview shows those as unknown.
 *
 * @sampleOnly `--global`, which the test host's pipx is too old for.
 * @example
 * pipx.packages({ packages: ['httpie', 'poetry==1.8.3'] });
 */
export const packages = operation({
  name: 'pipx.packages',
  args: {
    /** Requirements as pip takes them. Extras are used when installing, but not compared. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
    /** More arguments for `pipx install`, such as `--global`: a list of words, or a string to split at spaces. */
    extraArgs: extraArguments,
  },
  touches: placesOf('pipx'),
  verify: true,
  check: needsPackages,
  plan(args, context) {
    const { host } = context;
    const global = args.extraArgs.includes('--global');
    const suffix = /(?:^|\n)--suffix[=\n](.*)/.exec(args.extraArgs.join('\n'))?.[1] ?? '';
    const place = flags({ '--global': global });
    // Older releases take one package at a time.
    const each = (words: (item: Wanted) => string[]) => (wanted: readonly Wanted[]) =>
      sh.join(
        wanted.map((item) => pipx(words(item))),
        ' && ',
      );
    const manager: PackageManager = {
      scope: ['pipx', ...place].join(' '),
      listing: pipxMetadata(global),
      parse(spec) {
        const parsed = parseRequirement(spec.replace(/\[.*?\]/, ''));
        return parsed.opaque ? parsed : { ...parsed, name: pythonName(parsed.name + suffix) };
      },
      installed: () => host.getFact(facts.pipx.PipxPackages, { global }),
      satisfies: inRange,
      // Without --force, pipx keeps whatever version is installed.
      install: each(({ spec, version }) => ['install', ...flags({ '--force': !!version }), ...args.extraArgs, spec]),
      upgrade: each(({ name }) => ['upgrade', ...place, name]),
      remove: each(({ name }) => ['uninstall', ...place, name]),
    };
    return ensurePackages(context, manager, args);
  },
});
