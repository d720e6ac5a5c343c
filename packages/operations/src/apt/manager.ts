import { type OperationContext, OperationError, sh } from '@fig-deploy/core';
import { AptAutomatic, AptRelease, AptTrial, DebDatabase, type DebDatabaseValue, debName } from '@fig-deploy/facts';
import { listsWillChange } from '../packaging/lists.ts';
import { names, type PackageManager, specs, type Verb, type Wanted } from '../packaging/manager.ts';
import { aptGet, EXACT_NAMES } from './apt-get.ts';
import { keepingHolds } from './holds.ts';
import { inPlace, removable, standingFor } from './installed.ts';
import { refreshStaleLists } from './update.ts';

// A name may not end in "-", which would make `apt-get install` remove the package.
export const SPEC = /^([a-z0-9][a-z0-9+.-]*(?<!-)(?::[a-z0-9-]+(?<!-))?)(?:=([\w.+~:*-]+)(?<!-)|\/([\w./-]+)(?<!-))?$/;

interface AptOptions {
  readonly present: boolean;
  readonly purge?: boolean;
  readonly lockTimeout: number;
  /** The operation refreshes the lists itself. */
  readonly refreshed?: boolean;
  /** Options for `apt-get install`. */
  readonly install: readonly string[];
  readonly remove: readonly string[];
  /** What to name in `apt-get install`, if not the user's text. */
  readonly file?: string;
}

export async function aptManager(context: OperationContext, options: AptOptions): Promise<PackageManager> {
  const { host } = context;
  const { present, purge = false, lockTimeout, install, remove, file } = options;
  const [database, automatic] = await Promise.all([
    host.getFact(DebDatabase),
    present ? host.getFact(AptAutomatic) : ([] as string[]),
  ]);
  const words = (verb: Verb, wanted: readonly Wanted[]): string[] =>
    verb === 'remove'
      ? [purge ? 'purge' : 'remove', ...remove, '--', ...names(wanted)]
      : ['install', ...install, '--', ...(file ? [file] : specs(wanted))];
  const command = (verb: Verb) => (wanted: readonly Wanted[]) =>
    keepingHolds(aptGet(words(verb, wanted), lockTimeout), database);
  const automaticOnes = async (item: Wanted): Promise<string[]> => {
    const found = (await standingFor(host, database, item)).map(({ name }) => name);
    return found.every((name) => automatic.includes(name)) ? found.slice(0, 1) : [];
  };

  return {
    scope: 'apt',
    sharesDependencies: true,
    unchecked: install.some((word) => /^(-[ds]|--(download-only|simulate|dry-run|print-uris))$/.test(word)),
    parse(spec) {
      const [, name = spec, version] = SPEC.exec(spec) ?? [];
      return { name: debName(name, database.architecture), version };
    },
    async installed(wanted) {
      if (!present) return removable(database, purge);
      return inPlace(host, database, wanted);
    },
    holds: (item) => isFromRelease(context, database, item, install.includes('--allow-downgrades')),
    marks: {
      isAutomatic: async (item) => (await automaticOnes(item)).length > 0,
      async markWanted(wanted) {
        const found = await Promise.all(wanted.map(async (item) => (await automaticOnes(item))[0] ?? item.name));
        return sh`apt-mark manual -- ${found}`;
      },
    },
    prepare: options.refreshed ? undefined : () => refreshStaleLists(context, lockTimeout),
    async outdated(wanted) {
      const isHeld = ({ name }: Wanted): boolean => database.entries.some((entry) => entry.name === name && entry.held);
      const free = wanted.filter((item) => install.includes('--allow-change-held-packages') || !isHeld(item));
      const there = await inPlace(host, database, free);
      const isReal = ({ name }: Wanted): boolean => database.entries.some((entry) => entry.name === name);
      const asked = free.filter((item) => isReal(item) || !Object.hasOwn(there, item.name));
      if (!asked.some(isReal)) return [];
      const ask = (items: readonly Wanted[]) =>
        host.getFact(AptTrial, { words: [...EXACT_NAMES, '--only-upgrade', ...words('install', items)] });
      const first = await ask(asked);
      // A package that is not installed yet may be in no list.
      const { changes, refusal } = first.refusal === undefined ? first : await ask(asked.filter(isReal));
      if (refusal !== undefined) throw new OperationError(`apt cannot upgrade ${specs(asked).join(', ')}:\n${refusal}`);
      return changes;
    },
    simulate: (verb, wanted) => host.getFact(AptTrial, { words: [...EXACT_NAMES, ...words(verb, wanted)] }),
    install: command('install'),
    remove: command('remove'),
  };
}

/** For `name/release`: whether the installed version is the one in that release, or has to do. */
async function isFromRelease(
  { host, state }: OperationContext,
  { entries }: DebDatabaseValue,
  { spec, name }: Wanted,
  mayDowngrade: boolean,
): Promise<boolean> {
  const release = SPEC.exec(spec)?.[3];
  if (!release) return true;
  const offered = await host.getFact(AptRelease, { package: name, release });
  if (!offered && (await listsWillChange(host, 'apt'))) return false;
  const installed = entries.find((entry) => entry.name === name && entry.state === 'installed');
  if (!installed || offered?.version === installed.version) return true;
  if (offered && (mayDowngrade || !offered.downgrade) && !installed.held) return false;
  const reason = !offered
    ? `the package lists have no ${name} in ${release}`
    : `${release} has ${offered.version}, but ${installed.held ? 'the package is held' : '`allowDowngrades` is not set'}`;
  state.warn(`${name} stays at ${installed.version}: ${reason}.`, host);
  return true;
}
