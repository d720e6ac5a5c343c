import { operation } from '@fig-deploy/core';
import { zfsName } from '@fig-deploy/facts';
import { DATASET } from './arguments.ts';
import { dataset } from './dataset.ts';

/**
 * Takes or destroys a ZFS snapshot, or sets its properties.
 *
 * @example
 * zfs.snapshot({ snapshotName: 'tank/home@before-upgrade' });
 * @sampleOnly No test host has ZFS.
 */
export const snapshot = operation({
  name: 'zfs.snapshot',
  args: {
    /** The snapshot's name, such as `tank/home@monday`. */
    snapshotName: zfsName.check((name) => name.includes('@'), "must have an @, as in 'tank/home@monday'"),
    ...DATASET,
  },
  subject: ({ snapshotName }) => snapshotName,
  verify: true,
  touches: ['zfs'],
  plan: ({ snapshotName, ...rest }) => dataset.plan({ datasetName: snapshotName, ...rest }),
});
