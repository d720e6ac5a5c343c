import { arg, type Host, sh } from '@fig-deploy/core';
import { facts, type PackageChange, RpmDatabase, type RpmEntry, rpmVersion, versionsByName } from '@fig-deploy/facts';
import { operand } from '../packaging/arguments.ts';
import { type PackageManager, sameRelease, sameVersion, splitAt, type Wanted } from '../packaging/manager.ts';

export const RPM_PACKAGES = {
  /** Names, each with an optional `=version` or `-version` (where `*` stands for any text); also what a package provides, such as `/usr/bin/dig`. */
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

// Groups, modules, patterns, patches, files and URLs.
const OPAQUE = /^@|^[a-z]{2,}:|\.rpm$/;

/** The half of a package manager that dnf, yum and zypper share: what is installed. */
export function rpmManager(
  host: Host,
  scope: string,
  present: boolean,
  updates: () => Promise<readonly PackageChange[]>,
): Omit<PackageManager, 'install' | 'remove'> {
  async function resolve({ name, opaque }: Wanted): Promise<RpmEntry[]> {
    const named = (await host.getFact(RpmDatabase)).filter((entry) => answersTo(entry, name));
    // A virtual package is never taken as a reason to remove its provider.
    if (named.length > 0 || opaque || !present) return named;
    return host.getFact(facts.rpm.RpmProviders, { capability: name });
  }
  async function resolveAll(wanted: readonly Wanted[]): Promise<(readonly [string, RpmEntry])[]> {
    const found = wanted.map(async (item) => (await resolve(item)).map((entry) => [item.name, entry] as const));
    return (await Promise.all(found)).flat();
  }

  return {
    scope,
    listing: sh`rpm -qa`,
    parse: (spec) => (OPAQUE.test(spec) ? { name: spec, opaque: true } : splitAt('=')(spec)),
    installed: async (wanted) =>
      versionsByName((await resolveAll(wanted)).map(([name, entry]) => [name, rpmVersion(entry)])),
    satisfies: (installed, wanted) =>
      sameRelease(wanted.includes(':') ? installed : installed.replace(/^\d+:/, ''), wanted.replace(/^0:/, '')),
    async outdated(wanted) {
      const [entries, newer] = await Promise.all([resolveAll(wanted), updates()]);
      return entries.flatMap(([name, entry]) => {
        const pinned = name.startsWith(`${entry.name}-`);
        const update = pinned ? undefined : newer.find((change) => change.name === entry.name);
        return update ? [{ name, from: rpmVersion(entry), to: update.to }] : [];
      });
    },
  };
}

function answersTo({ name, epoch, version, release, architecture }: RpmEntry, spec: string): boolean {
  const glob = spec.includes('*');
  if (!glob && !spec.startsWith(name)) return false;
  const versions = [version, `${epoch}:${version}`].flatMap((text) => [`-${text}`, `-${text}-${release}`]);
  const forms = ['', ...versions].flatMap((text) => [name + text, `${name}${text}.${architecture}`]);
  // `app-*` means other packages, not the versions of `app`.
  return forms.some((form) => sameVersion(form, spec)) && (!glob || spec !== `${name}-*`);
}
