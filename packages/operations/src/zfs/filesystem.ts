import { operation } from '@fig-deploy/core';
import { DATASET, liveName, ZFS_TOUCHES } from './arguments.ts';
import { dataset, requireType } from './dataset.ts';

/**
 * Creates or destroys a ZFS file system, or sets its properties.
 *
 * @example
 * zfs.filesystem({ fsName: 'tank/home', properties: { quota: '50G', atime: false } });
 * @sampleOnly No test host has ZFS.
 */
export const filesystem = operation({
  name: 'zfs.filesystem',
  args: {
    /** The file system's name. */
    fsName: liveName,
    ...DATASET,
  },
  subject: ({ fsName }) => fsName,
  verify: true,
  touches: ZFS_TOUCHES,
  async *plan({ fsName, ...rest }, { host }) {
    await requireType(host, fsName, 'filesystem');
    yield* dataset.plan({ datasetName: fsName, ...rest });
  },
});
