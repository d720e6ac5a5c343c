/** The installed versions of each package, by name. */
export type PackageVersions = Record<string, string[]>;

/** What a manager would do to one package. */
export interface PackageChange {
  name: string;
  /** Absent for a new package, and where the manager does not tell. */
  from?: string;
  /** Absent for a package that would be removed. */
  to?: string;
}

export function versionsByName(pairs: Iterable<readonly [name: string, version: string]>): PackageVersions {
  const found = new Map<string, string[]>();
  for (const [name, version] of pairs) {
    const versions = found.get(name) ?? [];
    if (!versions.includes(version)) found.set(name, [...versions, version]);
  }
  return Object.fromEntries(found);
}
