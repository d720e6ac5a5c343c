import { type PackageChange, type PackageVersions, versionsByName } from './versions.ts';

export function notUnderstood(line: string): Error {
  return new Error(`this line of its output is not understood: ${JSON.stringify(line.slice(0, 300))}`);
}

/** The named groups of `pattern` in a line, which must match. */
export function fieldsOf<Fields = Record<string, string>>(line: string, pattern: RegExp): Fields {
  const groups = pattern.exec(line)?.groups;
  if (!groups) throw notUnderstood(line);
  return { ...groups } as Fields;
}

/** Reads a listing with one item a line. Each line must be blank, or match `pattern` or `noise`. */
export function rowsOf<Fields>(lines: readonly string[], pattern: RegExp, noise?: RegExp): Fields[] {
  return lines.filter((line) => line.trim() && !noise?.test(line)).map((line) => fieldsOf<Fields>(line, pattern));
}

/** Reads a listing of packages: `pattern` has the groups `name` and `version`. */
export function matchVersions(lines: readonly string[], pattern: RegExp, noise?: RegExp): PackageVersions {
  const rows = rowsOf<{ name: string; version: string }>(lines, pattern, noise);
  return versionsByName(rows.map(({ name, version }) => [name, version]));
}

/** Reads a listing of upgrades: `pattern` has the groups `name` and `to`, and perhaps `from`. */
export function matchChanges(lines: readonly string[], pattern: RegExp, noise?: RegExp): PackageChange[] {
  return rowsOf<PackageChange>(lines, pattern, noise).map(({ name, from, to }) => ({ name, from, to }));
}

export function parseJson<Value>(text: string): Value {
  try {
    return JSON.parse(text) as Value;
  } catch {
    throw new Error(`its output is not JSON: ${JSON.stringify(text.slice(0, 300))}`);
  }
}
