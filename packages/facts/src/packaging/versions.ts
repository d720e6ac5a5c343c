/** The installed versions of each package, by name. */
export type PackageVersions = Record<string, string[]>;

export function versionsByName(pairs: Iterable<readonly [name: string, version: string]>): PackageVersions {
  const found = new Map<string, string[]>();
  for (const [name, version] of pairs) {
    const versions = found.get(name) ?? [];
    if (!versions.includes(version)) found.set(name, [...versions, version]);
  }
  return Object.fromEntries(found);
}

/** Reads a listing with one package a line: `pattern` captures its name, then its version. Other lines are skipped. */
export function matchVersions(lines: readonly string[], pattern: RegExp): PackageVersions {
  return versionsByName(
    lines.flatMap((line) => {
      const [, name, version = ''] = pattern.exec(line) ?? [];
      return name ? [[name, version] as const] : [];
    }),
  );
}

/** What an upgrade would do to one package. */
export interface PackageChange {
  name: string;
  /** Absent for a new package, and where the manager does not tell. */
  from?: string;
  /** Absent for a package that would be removed. */
  to?: string;
}

/** Reads a listing with one upgrade a line: `pattern` has the groups `name` and `to`, and perhaps `from`. */
export function matchChanges(text: string, pattern: RegExp): PackageChange[] {
  return [...text.matchAll(pattern)].map(({ groups: { name = '', from, to } = {} }) => ({ name, from, to }));
}
