import { fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { parseJson } from '../packaging/listing.ts';
import { BREW_PATH } from './path.ts';

export interface BrewEntry {
  /** Its own name first, then its name with the tap, its aliases and its former names. */
  names: string[];
  versions: string[];
  /** The version that an upgrade would bring, unless it is pinned. */
  newer?: string;
  /** It is kept only while another formula needs it. */
  automatic?: boolean;
}

export type BrewKind = 'formula' | 'cask';

interface Info {
  formulae: {
    name: string;
    full_name: string;
    aliases: string[];
    oldnames?: string[];
    installed: { version: string; installed_on_request?: boolean }[];
    versions: { stable: string | null };
    outdated: boolean;
    pinned: boolean;
  }[];
  casks: {
    token: string;
    full_token: string;
    old_tokens?: string[];
    installed: string;
    version: string;
    outdated: boolean;
    pinned?: boolean;
  }[];
}

/** All that Homebrew has installed. Unlike `brew list`, it tells aliases, so that `python` is found as `python@3.13`. */
export const BrewInstalled = fact({
  name: 'brew.BrewInstalled',
  dependsOn: PACKAGE_CHOICES,
  command: () =>
    sh`${BREW_PATH} ! command -v brew >/dev/null || HOMEBREW_NO_AUTO_UPDATE=1 brew info --json=v2 --installed`,
  default: () => ({ formula: [], cask: [] }),
  process(_, { stdout }): Record<BrewKind, BrewEntry[]> {
    const { formulae, casks } = parseJson<Info>(stdout.toString());
    return {
      formula: formulae.map((item) => ({
        names: [item.name, item.full_name, ...item.aliases, ...(item.oldnames ?? [])],
        versions: item.installed.map(({ version }) => version),
        automatic: item.installed.every((keg) => keg.installed_on_request === false),
        newer: item.outdated && !item.pinned ? (item.versions.stable ?? 'HEAD') : undefined,
      })),
      cask: casks.map((item) => ({
        names: [item.token, item.full_token, ...(item.old_tokens ?? [])],
        versions: [item.installed],
        newer: item.outdated && !item.pinned ? item.version : undefined,
      })),
    };
  },
});
