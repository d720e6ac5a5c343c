import type { Effect, Host } from '@fig-deploy/core';
import type { PackageChange } from '@fig-deploy/facts';
import { expectation, foreseen } from '../foreseen.ts';
import { entryOf } from '../settings.ts';
import { type PackageManager, sameVersion, type Wanted } from './manager.ts';

/** A wanted package beside what the host has. */
export interface Compared extends Wanted {
  readonly versions: readonly string[];
  /** Undefined where only the manager can tell. */
  readonly satisfied: boolean | undefined;
  /** In a preview: an earlier command is still to change it, so the manager's own view of it is out of date. */
  readonly pending: boolean;
  /** It is installed only because another package needs it. */
  readonly automatic: boolean;
}

interface Expected {
  readonly versions?: readonly string[];
  readonly automatic: boolean;
}

/** Tells later operations in a preview what will have become of a package. */
export function expectPackage(manager: Pick<PackageManager, 'scope' | 'kind'>, name: string, state: Expected): Effect {
  return expectation([manager.scope, manager.kind ?? '', name], state);
}

export async function compare(host: Host, manager: PackageManager, packages: readonly string[]): Promise<Compared[]> {
  const wanted = [...new Set(packages)].map((spec): Wanted => ({ spec, name: spec, ...manager.parse?.(spec) }));
  const [installed, holds, automatic, expectationOf] = await Promise.all([
    manager.installed(wanted),
    Promise.all(wanted.map((item) => manager.holds?.(item))),
    Promise.all(wanted.map((item) => manager.marks?.isAutomatic(item))),
    foreseen<Expected>(host),
  ]);
  return Promise.all(
    wanted.map(async (item, at) => {
      const expected = expectationOf([manager.scope, manager.kind ?? '', item.name]);
      const versions = expected?.versions ?? entryOf(installed, item.name) ?? [];
      const fits = await Promise.all(versions.map((version) => allows(manager, item, version)));
      const undecided = item.opaque || fits.includes(undefined);
      const pending = expected?.versions !== undefined;
      const satisfied = (pending || holds[at] !== false) && (fits.includes(true) || (undecided ? undefined : false));
      const stays = manager.marks?.byInstalling ? satisfied === true : versions.length > 0;
      return {
        ...item,
        versions,
        satisfied,
        pending,
        automatic: stays && (expected?.automatic ?? automatic[at] === true),
      };
    }),
  );
}

/** The packages that are as declared, and that these changes would remove or take to a version that is not allowed. */
export async function brokenBy(
  manager: PackageManager,
  declared: readonly Compared[],
  changes: readonly PackageChange[],
): Promise<Compared[]> {
  const verdicts = declared.map(async (item) => {
    const own = changes.filter(({ name }) => name === item.name);
    if (!item.satisfied || !own.some(({ from }) => from !== undefined)) return false;
    const left = item.versions.filter((version) => !own.some(({ from }) => from === version));
    const after = [...left, ...own.flatMap(({ to }) => to ?? [])];
    const fits = await Promise.all(after.map((version) => allows(manager, item, version)));
    return fits.every((verdict) => verdict === false);
  });
  const broken = await Promise.all(verdicts);
  return declared.filter((_, at) => broken[at]);
}

async function allows(manager: PackageManager, item: Wanted, version: string): Promise<boolean | undefined> {
  const { satisfies = sameVersion } = manager;
  return !item.version || version === item.version || satisfies(version, item.version, item);
}
