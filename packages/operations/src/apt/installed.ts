import type { Host } from '@fig-deploy/core';
import { type DebDatabaseValue, facts, type PackageVersions, versionsByName } from '@fig-deploy/facts';
import type { Wanted } from '../packaging/manager.ts';

/** The sound packages that a name stands for: the real one, or the providers of a virtual one. */
export async function standingFor(
  host: Host,
  { entries }: DebDatabaseValue,
  { name, version }: Wanted,
): Promise<DebDatabaseValue['entries']> {
  const sound = entries.filter(({ state }) => state === 'installed');
  const real = sound.filter((entry) => entry.name === name);
  const providers = real.length > 0 || version ? [] : sound.filter(({ provides }) => provides.includes(name));
  // Where a real package has the name too, that is the one which the user means.
  const virtual = providers.length > 0 && (await host.getFact(facts.apt.AptCandidate, { package: name })) === null;
  return virtual ? providers : real;
}

/** What needs no installing. */
export async function inPlace(
  host: Host,
  database: DebDatabaseValue,
  wanted: readonly Wanted[],
): Promise<PackageVersions> {
  const found = wanted.map(async (item) =>
    (await standingFor(host, database, item)).map(({ version }) => [item.name, version] as const),
  );
  return versionsByName((await Promise.all(found)).flat());
}

/** What a removal has work to do on. A virtual package is never taken as a reason to remove its provider. */
export function removable({ entries }: DebDatabaseValue, purge: boolean): PackageVersions {
  return versionsByName(
    entries.filter(({ state }) => purge || state !== 'config-files').map(({ name, version }) => [name, version]),
  );
}
