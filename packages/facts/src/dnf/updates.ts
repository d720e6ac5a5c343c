import { arg, fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { matchChanges } from '../packaging/listing.ts';
import type { PackageChange } from '../packaging/versions.ts';

const ROW = /^(?<name>\S+)\.\w+\s+(?<to>\S+-\S+)\s+\S+ *$/;
// Headings, the packages that a row obsoletes, source packages, and what plugins have to say.
const NOISE = /^\s|^\S+\.src\s|^(?!\S+\.\w+\s+\d)/;

/**
 * The installed packages that have a newer version. Reading it refreshes the repositories' metadata.
 *
 * @sampleOnly yum 3. dnf 4 and 5 are tested for real.
 */
export const DnfUpdates = fact({
  name: 'dnf.DnfUpdates',
  dependsOn: PACKAGE_CHOICES,
  args: {
    /** The program to ask. */
    program: arg.oneOf('dnf', 'yum').default('dnf'),
    /** More options for it, such as `--enablerepo=epel`. */
    options: arg.list(arg.name()).default([]),
  },
  requiresCommand: ({ program }) => program,
  // 100 means that there are updates.
  successExitCodes: [0, 100],
  command: ({ program, options }) =>
    sh`${program} -q ${program === 'dnf' ? '--refresh' : '--setopt=metadata_expire=0'} check-update ${options}`,
  default: () => [],
  process(_, { stdout, exitCode }): PackageChange[] {
    // A long name or version pushes the rest of its row onto the next line.
    const text = stdout.toString().replace(/^(\S+\.\w+(?: +\S+)?) *\n +(?=\S)/gm, '$1 ');
    const changes = matchChanges(text.split('\n'), ROW, NOISE);
    if (exitCode === 100 && changes.length === 0 && !/\.src\s/.test(text))
      throw new Error(`it has updates, but its list is not understood: ${JSON.stringify(text.trim().slice(0, 300))}`);
    return changes;
  },
});
