import { type Host, type OperationContext, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import {
  BREW_PATH,
  type BrewEntry,
  BrewInstalled,
  type BrewKind,
  BrewTrial,
  type PackageChange,
} from '@fig-deploy/facts';
import { names, type PackageManager, type Wanted } from '../packaging/manager.ts';
import { upgradeAll } from '../packaging/upgrade.ts';

/** A `brew` that neither updates itself nor removes other formulae unasked. */
export function brew(words: readonly string[]): ShellCommand {
  return sh`${BREW_PATH} HOMEBREW_NO_AUTO_UPDATE=1 HOMEBREW_NO_AUTOREMOVE=1 NONINTERACTIVE=1 brew ${words}`;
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
    marks: {
      isAutomatic: async (item) => (await find([item])).some(([, entry]) => entry.automatic),
      markWanted: (wanted) => brew(['tab', '--installed-on-request', `--${kind}`, ...names(wanted)]),
    },
    simulate: (verb, wanted) =>
      verb === 'remove' ? undefined : host.getFact(BrewTrial, { words: [verb, `--${kind}`, ...names(wanted)] }),
    install: command('install'),
    upgrade: command('upgrade'),
    remove: command('uninstall'),
  };
}

export function brewUpgrade(context: OperationContext, kind: BrewKind): Plan {
  const words = ['upgrade', `--${kind}`];
  return upgradeAll(context, {
    scope: 'brew',
    listed: async () => (await context.host.getFact(BrewInstalled))[kind].flatMap((entry) => changeOf(entry)),
    simulate: () => context.host.getFact(BrewTrial, { words }),
    command: () => brew(words),
  });
}

function changeOf({ names, versions, newer }: BrewEntry, name = names[0] ?? ''): PackageChange[] {
  return newer ? [{ name, from: versions.at(-1), to: newer }] : [];
}
