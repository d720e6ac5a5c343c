import { sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';
import { simulator } from '../packaging/simulation.ts';

const ROW = /^(?:package (?<name>\S+) (?<version>\S+)|replaced (?<old>\S+) (?<oldVersion>\S+))$/;

/** What pacman would do. It prints only what an upgrade installs, so the packages that those replace are looked up. */
export const PacmanTrial = simulator({
  name: 'pacman.PacmanTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words }) => sh`
    targets=$(pacman --noconfirm --print --print-format 'package %n %v' ${words}) || { echo "$targets"; exit 1; }
    printf '%s\n' "$targets"
    [ ${words.includes('-Su') ? 'upgrade' : ''} ] || exit 0
    set -f
    for name in $(printf '%s\n' "$targets" | sed -n 's/^package \([^ ]*\) .*/\1/p'); do
      ! pacman -Qq -- "$name" 2>/dev/null | grep -qxF -- "$name" || continue
      for old in $(pacman -Si -- "$name" | sed -n 's/^Replaces *: //p'); do
        old=\${old%%[<>=]*}
        pacman -Q -- "$old" 2>/dev/null | awk -v old="$old" '$1 == old { print "replaced", $0 }'
      done
    done`,
  read({ lines, stderr, exitCode }, { words }) {
    if (exitCode !== 0) return undefined;
    const rows = rowsOf<{ name?: string; version: string; old: string; oldVersion: string }>(lines, ROW, /^:: |^ /);
    const changes = rows.map(({ name, version, old, oldVersion }) => {
      if (!name) return { name: old, from: oldVersion };
      return words.includes('-R') ? { name, from: version } : { name, to: version };
    });
    return { changes, warnings: stderr.match(/^warning: (cannot resolve|skipping target).*/gm) ?? [] };
  },
});
