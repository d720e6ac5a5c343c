import { arg, operation } from '@fig-deploy/core';
import { DATASET, liveName, volumeSize, ZFS_TOUCHES } from './arguments.ts';
import { dataset, requireType } from './dataset.ts';

/**
 * Creates, grows or destroys a ZFS volume, or sets its properties.
 *
 * @example
 * zfs.volume({ volumeName: 'tank/vm1', size: '20G', sparse: true });
 * @sampleOnly No test host has ZFS.
 */
export const volume = operation({
  name: 'zfs.volume',
  args: {
    /** The volume's name. */
    volumeName: liveName,
    /** Its size, such as `10G`. A volume that is larger is an error. */
    size: volumeSize.optional(),
    /** Reserve no space for a new volume. */
    sparse: arg.boolean().default(false),
    ...DATASET,
  },
  subject: ({ volumeName }) => volumeName,
  check: ({ size, present }) => (present && !size ? "give its `size`, such as '10G'." : undefined),
  verify: true,
  touches: ZFS_TOUCHES,
  async *plan({ volumeName, size, ...rest }, { host }) {
    await requireType(host, volumeName, 'volume');
    yield* dataset.plan({ datasetName: volumeName, volumeSize: size, ...rest });
  },
});
