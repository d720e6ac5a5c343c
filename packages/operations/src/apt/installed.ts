import type { Host } from '@fig-deploy/core';
import { type DebDatabaseValue, facts, type PackageVersions, versionsByName } from '@fig-deploy/facts';
import type { Wanted } from '../packaging/manager.ts';

/** What needs no installing: sound packages, and virtual ones that have a sound provider. */
export async function inPlace(
  host: Host,
  { entries }: DebDatabaseValue,
  wanted: readonly Wanted[],
): Promise<PackageVersions> {
  const sound = entries.filter(({ state }) => state === 'installed');
  const found = wanted.map(async ({ name, version }) => {
    const real = sound.find((entry) => entry.name === name);
    const provider = real || version ? undefined : sound.find(({ provides }) => provides.includes(name));
    // Where a real package has the name too, that is the one which the user means.
    const virtual = provider && (await host.getFact(facts.apt.AptCandidate, { package: name })) === null;
    const entry = virtual ? provider : real;
    return entry ? [[name, entry.version] as const] : [];
  });
  return versionsByName((await Promise.all(found)).flat());
}

/** What a removal has work to do on. A virtual package is never taken as a reason to remove its provider. */
export function removable({ entries }: DebDatabaseValue, purge: boolean): PackageVersions {
  return versionsByName(
    entries.filter(({ state }) => purge || state !== 'config-files').map(({ name, version }) => [name, version]),
  );
}
