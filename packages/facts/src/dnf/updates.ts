import { arg, fact, sh } from '@fig-deploy/core';
import { matchChanges, type PackageChange } from '../packaging/versions.ts';

/**
 * The installed packages that have a newer version. Reading it refreshes the repositories' metadata.
 *
 * @sampleOnly dnf 5 and yum 3. The test host has dnf 4.
 */
export const DnfUpdates = fact({
  name: 'dnf.DnfUpdates',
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
  // A long name pushes the rest of its row onto the next line.
  process: (_, { stdout }): PackageChange[] =>
    matchChanges(stdout.toString(), /^(?<name>\S+)\.(?!src\b)\w+\s+(?<to>\S+-\S+)\s+\S+ *$/gm),
});
