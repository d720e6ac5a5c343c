import { arg, type Host, sh } from '@fig-deploy/core';
import { type PackageChange, type RpmEntry, rpmVersion, versionsByName } from '@fig-deploy/facts';
import { operand } from '../packaging/arguments.ts';
import { type PackageManager, sameRelease, splitAt, type Wanted } from '../packaging/manager.ts';
import { ARCHITECTURE, OPAQUE, resolveRpm } from './names.ts';

export const RPM_PACKAGES = {
  /** Names, each with an optional `=version` or `-version` (where `*` stands for any text); also a pattern such as `php-*`, or what a package provides, such as `/usr/bin/dig`. */
  packages: arg
    .list(
      operand.check(
        (spec) => !/[<>]|\s=|==/.test(spec),
        "must be a package such as 'nginx' or 'nginx=1.24*', without a range",
      ),
    )
    .default([]),
};

export const UPDATE_AND_CLEAN = {
  /** Upgrade all installed packages first. Unlike with apt, this does more than refresh the lists. */
  update: arg.boolean().default(false),
  /** Empty the cache of metadata and packages first. That alone does not count as a change. */
  clean: arg.boolean().default(false),
};

/** The half of a package manager that dnf, yum and zypper share: what is installed. */
export function rpmManager(
  host: Host,
  scope: string,
  present: boolean,
  updates: () => Promise<readonly PackageChange[]>,
): Omit<PackageManager, 'install' | 'remove'> {
  async function resolveAll(wanted: readonly Wanted[]): Promise<(readonly [string, RpmEntry])[]> {
    const found = wanted.map(async (item) => {
      // As in `uname -r`, a version may end in the architecture.
      const architecture = ARCHITECTURE.exec(item.version ?? '')?.[1];
      const entries = await resolveRpm(host, item, present);
      return entries
        .filter((entry) => !architecture || entry.architecture === architecture)
        .map((entry) => [item.name, entry] as const);
    });
    return (await Promise.all(found)).flat();
  }

  return {
    scope,
    sharesDependencies: true,
    listing: sh`rpm -qa`,
    parse: (spec) => (OPAQUE.test(spec) ? { name: spec, opaque: true } : splitAt('=')(spec)),
    installed: async (wanted) =>
      versionsByName((await resolveAll(wanted)).map(([name, entry]) => [name, rpmVersion(entry)])),
    holds: async (item) => !ARCHITECTURE.test(item.version ?? '') || (await resolveAll([item])).length > 0,
    satisfies(installed, wanted) {
      const version = wanted.replace(ARCHITECTURE, '');
      return sameRelease(
        version.includes(':') ? installed : installed.replace(/^\d+:/, ''),
        version.replace(/^0:/, ''),
      );
    },
    async outdated(wanted) {
      const [entries, newer] = await Promise.all([resolveAll(wanted), updates()]);
      return entries.flatMap(([name, entry]) => {
        const update = newer.find((change) => change.name === entry.name);
        return update ? [{ name, from: rpmVersion(entry), to: update.to }] : [];
      });
    },
  };
}
