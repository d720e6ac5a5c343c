import { fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { unknownLine } from '../tool-output.ts';
import { ZFS_AREAS, zfsName } from './properties.ts';

/** The names of a file system or volume and of all that is under it, snapshots included. */
export const ZfsFamily = fact({
  name: 'zfs.ZfsFamily',
  args: { dataset: zfsName },
  successExitCodes: [0, 1],
  dependsOn: ZFS_AREAS,
  command: ({ dataset }) => sh`${ifInstalled('zfs')} zfs list -H -o name -t filesystem,volume,snapshot -r ${dataset}`,
  process(lines, { args, exitCode, stderr }): string[] {
    if (exitCode !== 0 && !stderr.includes('dataset does not exist')) throw new Error(stderr.trim());
    const stray = lines.find((line) => !line.startsWith(args.dataset));
    if (stray !== undefined) throw unknownLine('zfs', stray);
    return lines;
  },
});
