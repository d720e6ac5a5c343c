import { arg, type Fact, type FactOutput, fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { unknownLine } from '../tool-output.ts';

/** Properties by the name of their pool or dataset. Sizes are in bytes, and times in seconds since 1970. */
export type ZfsProperties = Record<string, Record<string, string>>;

const GET = sh`get -H -p -o name,property,value`;

export const zfsName = arg
  .string()
  .check((name) => /^[a-z][\w.: /-]*(@[\w.: -]+)?$/i.test(name), "must name one dataset, such as 'tank/home'");

/** Packages bring the tools, and services import pools. */
export const ZFS_AREAS = ['zfs', 'packages', 'services'];

function parse(lines: readonly string[]): ZfsProperties {
  const found = new Map<string, Record<string, string>>();
  let last: { properties: Record<string, string>; property: string } | undefined;
  for (const line of lines) {
    const [, name, property, value] = /^([^\t]+)\t([a-z\d][^\t]*)\t(.*)$/s.exec(line) ?? [];
    if (name && property) {
      last = { properties: Object.assign(found.get(name) ?? {}, { [property]: value }), property };
      found.set(name, last.properties);
    } else if (last?.property.includes(':')) {
      // A user's own property may hold several lines.
      last.properties[last.property] += `\n${line}`;
    } else throw unknownLine('zfs', line);
  }
  return Object.fromEntries(found);
}

function listing(name: string, program: string, types: string[] = []): Fact<unknown, ZfsProperties> {
  return fact({
    name,
    dependsOn: ZFS_AREAS,
    command: () => sh`${ifInstalled(program)} ${program} ${GET} ${types} all`,
    process: parse,
  });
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
  dependsOn: ZFS_AREAS,
  command: ({ dataset }) => sh`${ifInstalled('zfs')} zfs ${GET} all ${dataset}`,
  process: (lines, output) => propertiesOf(output.args.dataset, lines, output),
});

/** Properties that `all` leaves out, such as `userquota@ann`; `null` if there is no such dataset. */
export const ZfsNamedProperties = fact({
  name: 'zfs.ZfsNamedProperties',
  args: { dataset: zfsName, properties: arg.list(arg.name()) },
  successExitCodes: [0, 1],
  dependsOn: ZFS_AREAS,
  command: ({ dataset, properties }) => sh`${ifInstalled('zfs')} zfs ${GET} ${properties.join(',')} ${dataset}`,
  process: (lines, output) => propertiesOf(output.args.dataset, lines, output),
});

function propertiesOf(
  dataset: string,
  lines: string[],
  { exitCode, stderr }: FactOutput,
): Record<string, string> | null {
  if (exitCode !== 0 && !stderr.includes('dataset does not exist')) throw new Error(stderr.trim());
  if (lines.length === 0) return null;
  const properties = Object.entries(parse(lines)).find(([name]) => name === dataset)?.[1];
  if (!properties) throw unknownLine('zfs', lines.join('\n'));
  return properties;
}
