import { type Host, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import { BREW_PATH, type BrewEntry, BrewInstalled, type BrewKind, type PackageChange } from '@fig-deploy/facts';
import { names, type PackageManager, type Wanted } from '../packaging/manager.ts';
import { upgradeAll } from '../packaging/upgrade.ts';

/** A `brew` that does not update itself unasked. */
export function brew(words: readonly string[]): ShellCommand {
  return sh`${BREW_PATH} HOMEBREW_NO_AUTO_UPDATE=1 NONINTERACTIVE=1 brew ${words}`;
}

export function brewManager(host: Host, kind: BrewKind): PackageManager {
  async function find(wanted: readonly Wanted[]): Promise<(readonly [string, BrewEntry])[]> {
    const entries = (await host.getFact(BrewInstalled))[kind];
    return wanted.flatMap(({ name }) => {
      const known = name.toLowerCase().replace(/^homebrew\/(core|cask)\//, '');
      return entries.filter((entry) => entry.names.includes(known)).map((entry) => [name, entry] as const);
    });
  }
  const command = (verb: string) => (wanted: readonly Wanted[]) => brew([verb, `--${kind}`, ...names(wanted)]);
  return {
    scope: 'brew',
    kind,
    installed: async (wanted) =>
      Object.fromEntries((await find(wanted)).map(([name, { versions }]) => [name, versions])),
    outdated: async (wanted) => (await find(wanted)).flatMap(([name, entry]) => changeOf(entry, name)),
    install: command('install'),
    upgrade: command('upgrade'),
    remove: command('uninstall'),
  };
}

export async function* brewUpgrade(host: Host, kind: BrewKind): Plan {
  const pending = (await host.getFact(BrewInstalled))[kind].flatMap((entry) => changeOf(entry));
  yield* upgradeAll(host, 'brew', pending, brew(['upgrade', `--${kind}`]));
}

function changeOf({ names, versions, newer }: BrewEntry, name = names[0] ?? ''): PackageChange[] {
  return newer ? [{ name, from: versions.at(-1), to: newer }] : [];
}
