import { arg, type Fact, fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';

/** Properties by the name of their pool or dataset. Sizes are in bytes, and times in seconds since 1970. */
export type ZfsProperties = Record<string, Record<string, string>>;

const GET = sh`get -H -p -o name,property,value`;

export const zfsName = arg
  .string()
  .check((name) => /^[a-z][\w.: /-]*(@[\w.: -]+)?$/i.test(name), "must name one dataset, such as 'tank/home'");

function parse(lines: readonly string[]): ZfsProperties {
  const found = new Map<string, Record<string, string>>();
  for (const line of lines) {
    const [name = '', property, ...value] = line.split('\t');
    if (property) found.set(name, Object.assign(found.get(name) ?? {}, { [property]: value.join('\t') }));
  }
  return Object.fromEntries(found);
}

function listing(name: string, program: string, types: string[] = []): Fact<unknown, ZfsProperties> {
  return fact({ name, command: () => sh`${ifInstalled(program)} ${program} ${GET} ${types} all`, process: parse });
}

/**
 * The properties of every pool.
 *
 * @sampleOnly No test host has ZFS.
 */
export const ZfsPools = listing('zfs.ZfsPools', 'zpool');

/**
 * The properties of every dataset, snapshots included.
 *
 * @sampleOnly No test host has ZFS.
 */
export const ZfsDatasets = listing('zfs.ZfsDatasets', 'zfs');

/**
 * The properties of every file system.
 *
 * @sampleOnly No test host has ZFS.
 */
export const ZfsFilesystems = listing('zfs.ZfsFilesystems', 'zfs', ['-t', 'filesystem']);

/**
 * The properties of every snapshot.
 *
 * @sampleOnly No test host has ZFS.
 */
export const ZfsSnapshots = listing('zfs.ZfsSnapshots', 'zfs', ['-t', 'snapshot']);

/**
 * The properties of every volume.
 *
 * @sampleOnly No test host has ZFS.
 */
export const ZfsVolumes = listing('zfs.ZfsVolumes', 'zfs', ['-t', 'volume']);

/**
 * The properties of one dataset, or `null` if there is none.
 *
 * @sampleOnly No test host has ZFS.
 */
export const ZfsDataset = fact({
  name: 'zfs.ZfsDataset',
  args: {
    /** The name of a file system, volume or snapshot. */
    dataset: zfsName,
  },
  successExitCodes: [0, 1],
  command: ({ dataset }) => sh`${ifInstalled('zfs')} zfs ${GET} all ${dataset}`,
  process(lines, { args, exitCode, stderr }): Record<string, string> | null {
    if (exitCode !== 0 && !stderr.includes('dataset does not exist')) throw new Error(stderr.trim());
    return Object.entries(parse(lines)).find(([name]) => name === args.dataset)?.[1] ?? null;
  },
});
