import { arg, fact, sh } from '@fig-deploy/core';
import { inJail, JAIL } from '../freebsd/jail.ts';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { fieldsOf } from '../packaging/listing.ts';
import { noSummary, simulator } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';

const ROW = /^\t(?<name>\S+?)(?:: |-(?=[^\s-]+(?: |$)))(?<first>\S+)(?: -> (?<second>\S+))?/;

/** What `pkg upgrade` or `pkg autoremove` would do. */
export const PkgSimulation = fact({
  name: 'pkg.PkgSimulation',
  dependsOn: PACKAGE_CHOICES,
  args: { command: arg.list(arg.name()), ...JAIL },
  // Depending on its release, pkg exits with 1 when it has found something to do.
  successExitCodes: [0, 1],
  command: ({ command, jail }) => sh`${inJail('pkg', jail)} ${command} -n`,
  process(lines, { exitCode, stderr }): PackageChange[] {
    const changes = readSummary(lines);
    if (exitCode !== 0 && changes.length === 0) throw new Error(stderr.trim());
    return changes;
  },
});

/** What `pkg install` or `pkg delete` would do. `place` is the jail. */
export const PkgTrial = simulator({
  name: 'pkg.PkgTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words: [verb = '', ...rest], place }) =>
    sh`${inJail('pkg', undefined)} -N >/dev/null || exit; ${inJail('pkg', place)} ${verb} -n ${rest}`,
  read({ lines, exitCode }) {
    const changes = readSummary(lines);
    if (changes.length > 0) return { changes };
    if (exitCode !== 0) return undefined;
    if (!lines.some((line) => /already installed|are up to date|Nothing to do/.test(line))) throw noSummary(lines);
    return { changes };
  },
});

function readSummary(lines: readonly string[]): PackageChange[] {
  let action: string | undefined;
  return lines.flatMap((line): PackageChange[] => {
    if (/^\S/.test(line)) action = / to be ([A-Z]+):/.exec(line)?.[1];
    if (!action || !line.startsWith('\t')) return [];
    const { name, first, second } = fieldsOf<{ name: string; first: string; second?: string }>(line, ROW);
    return [second || action === 'REMOVED' ? { name, from: first, to: second } : { name, to: first }];
  });
}
