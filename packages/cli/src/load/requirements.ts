import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '@fig-deploy/core';
import { VERSION } from '../version.ts';

export async function requireVersion(range: string): Promise<void> {
  if (await satisfies(VERSION, range, 'REQUIRE_FIG_DEPLOY_VERSION')) return;
  throw new UsageError(`This needs fig-deploy ${range}, but ${VERSION} is running.`);
}

/** Each is `name` or `name@range`, looked up as an import in `folder` would be. */
export async function requirePackages(packages: readonly string[], folder: string): Promise<void> {
  for (const wanted of packages) {
    const [, name = wanted, range] = /^(.+?)@(.+)$/.exec(wanted) ?? [];
    const manifest = findManifest(name, folder);
    const advice = `Run: npm install ${range ? JSON.stringify(wanted) : wanted}`;
    if (!manifest) throw new UsageError(`This needs the package ${wanted}, which is not installed. ${advice}`);
    const { version } = JSON.parse(readFileSync(manifest, 'utf8'));
    if (range && !(await satisfies(version, range, 'REQUIRE_PACKAGES'))) {
      throw new UsageError(`This needs the package ${wanted}, but ${version} is installed. ${advice}`);
    }
  }
}

// Not by `require.resolve`, since a package's `exports` may hide its package.json.
export function findManifest(name: string, from: string): string | undefined {
  for (let folder = resolve(from); ; folder = dirname(folder)) {
    const manifest = join(folder, 'node_modules', name, 'package.json');
    if (existsSync(manifest)) return manifest;
    if (folder === dirname(folder)) return undefined;
  }
}

async function satisfies(version: string, range: string, key: string): Promise<boolean> {
  const { default: semver } = await import('semver');
  if (!semver.validRange(range))
    throw new UsageError(`${key}: "${range}" is not a range of versions, such as ">=1.2 <2".`);
  return semver.satisfies(version, range, { includePrerelease: true });
}
