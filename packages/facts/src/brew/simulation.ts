import { sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { notUnderstood } from '../packaging/listing.ts';
import { noSummary, simulator } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';
import { BREW_PATH } from './path.ts';

const NAMES = /^[\w@+./-]+( [\w@+./-]+)*$/;

/** What `brew install` or `brew upgrade` would do. It gives versions only for upgrades. */
export const BrewTrial = simulator({
  name: 'brew.BrewTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words }) => sh`${BREW_PATH} HOMEBREW_NO_AUTO_UPDATE=1 HOMEBREW_NO_ENV_HINTS=1 brew ${words} --dry-run`,
  read({ lines, exitCode }) {
    if (exitCode !== 0) return undefined;
    let listing = false;
    const changes = lines.flatMap((line) => {
      if (/^(==>|Would )/.test(line)) listing = /^==> Would (install|upgrade) /.test(line);
      else if (listing && line.trim()) return readRow(line.trim());
      return [];
    });
    if (changes.length === 0) throw noSummary(lines);
    return { changes: [...new Map(changes.map((change) => [change.name, change])).values()] };
  },
});

function readRow(line: string): PackageChange[] {
  const [, name, from, to] =
    /^(\S+) +(?:(\S+) +-> +(\S+))/.exec(line) ?? /^(\S+) +()(\d+\.\S*)(?: +\(.*)?$/.exec(line) ?? [];
  if (name) return [{ name, from: from || undefined, to }];
  if (!NAMES.test(line)) throw notUnderstood(line);
  return line.split(' ').map((word) => ({ name: word, to: 'latest' }));
}
