import { arg, fact, sh } from '@fig-deploy/core';
import { inJail, JAIL } from '../freebsd/jail.ts';
import type { PackageChange } from '../packaging/versions.ts';

/** What `pkg upgrade` or `pkg autoremove` would do. */
export const PkgSimulation = fact({
  name: 'pkg.PkgSimulation',
  args: { command: arg.list(arg.name()), ...JAIL },
  // Depending on its release, pkg exits with 1 when it has found something to do.
  successExitCodes: [0, 1],
  command: ({ command, jail }) => sh`${inJail('pkg', jail)} ${command} -n`,
  process(lines, { exitCode, stderr }): PackageChange[] {
    let removing = false;
    const changes = lines.flatMap((line): PackageChange[] => {
      if (/^\S/.test(line)) removing = line.includes('REMOVED');
      const [, name, first, second] = /^\t(\S+?)(?:: |-(?=[^\s-]+(?: |$)))(\S+)(?: -> (\S+))?/.exec(line) ?? [];
      if (!name) return [];
      return [second || removing ? { name, from: first, to: second } : { name, to: first }];
    });
    if (exitCode !== 0 && changes.length === 0) throw new Error(stderr.trim());
    return changes;
  },
});
