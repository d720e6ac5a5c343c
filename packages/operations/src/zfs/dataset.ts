import { arg, type Host, OperationError, operation, type Plan, sh } from '@fig-deploy/core';
import { facts, ZfsFamily, ZfsNamedProperties, zfsName } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { asAdmin } from '../server/admin-command.ts';
import { settingChanges } from '../settings.ts';
import { DATASET, volumeSize, ZFS_TOUCHES } from './arguments.ts';
import { holds, toBytes } from './values.ts';

const PER_ACCOUNT = /^(user|group|project)(obj)?quota@/;

/**
 * Creates or destroys a ZFS dataset, or sets its properties: a snapshot if its name has an `@`, a volume if it is given
 * a size, and otherwise a file system. A volume is grown, but never shrunk.
 *
 * @example
 * zfs.dataset({ datasetName: 'tank/srv', properties: { mountpoint: '/srv', compression: 'lz4' } });
 * @sampleOnly No test host has ZFS.
 */
export const dataset = operation({
  name: 'zfs.dataset',
  args: {
    /** The dataset's name. */
    datasetName: zfsName,
    ...DATASET,
    /** Reserve no space for a new volume. */
    sparse: arg.boolean().default(false),
    /** The volume's size, such as `10G`. */
    volumeSize: volumeSize.optional(),
  },
  subject: ({ datasetName }) => datasetName,
  verify: true,
  touches: ZFS_TOUCHES,
  async *plan({ datasetName: name, present, recursive, properties, sparse, volumeSize }, { host, state }) {
    const named = present ? Object.keys(properties).filter((property) => PER_ACCOUNT.test(property)) : [];
    const [listed, others] = await Promise.all([
      host.getFact(facts.zfs.ZfsDataset, { dataset: name }),
      named.length > 0 ? host.getFact(ZfsNamedProperties, { dataset: name, properties: named }) : null,
    ]);
    const current = listed && { ...listed, ...others };
    if (volumeSize) await requireType(host, name, 'volume');
    if (!present) return current ? yield* destroy(host, name, recursive) : host.noop(`${name} does not exist`);
    if (sparse && (current ? current.type !== 'volume' : !volumeSize))
      state.warn(`\`sparse\` has no effect on ${name}, which is not a volume.`, host);
    else if (sparse && Number(current?.refreservation) > 0 && !('refreservation' in properties))
      state.warn(`${name} is not sparse. To make it so, give it the property \`refreservation: 'none'\`.`, host);
    if (!current) {
      const action = name.includes('@')
        ? ['snapshot', ...flags({ '-r': recursive })]
        : ['create', ...flags({ '-p': recursive, '-s': sparse && !!volumeSize, '-V': volumeSize })];
      const options = assignments(properties).flatMap((assignment) => ['-o', assignment]);
      return yield asAdmin(sh`zfs ${[...action, ...options, name]}`, { label: `create ${name}` });
    }

    const settings = Object.fromEntries(
      Object.entries(properties).filter(([property, value]) => !holds(property, current[property], value)),
    );
    if (volumeSize && mustGrow(name, current, volumeSize)) settings.volsize = volumeSize;
    if (Object.keys(settings).length === 0) return host.noop(`${name} exists`);
    yield asAdmin(sh`zfs set ${assignments(settings)} ${name}`, {
      label: `set the properties of ${name}`,
      changes: settingChanges(name, settings, current),
      terms: () => assignments(settings).map((assignment) => ({ text: `set ${assignment} on ${name}` })),
      // ZFS reports some values in a spelling of its own.
      bestEffort: !settings.volsize,
    });
  },
});

async function* destroy(host: Host, name: string, recursive: boolean): Plan {
  const [dataset = name, snapshot] = name.split('@');
  const family = recursive ? await host.getFact(ZfsFamily, { dataset }) : [];
  const others = family.filter((other) => other !== name && (!snapshot || other.endsWith(`@${snapshot}`)));
  yield asAdmin(sh`zfs destroy ${flags({ '-r': recursive })} ${name}`, {
    label: `destroy ${name}`,
    changes: others.map((other) => ({ kind: 'note', text: `${other} is destroyed too` })),
    terms: () => [name, ...others].map((each) => ({ text: `destroy ${each}` })),
  });
}

/** Keeps an operation for one type of dataset from altering or destroying another. */
export async function requireType(host: Host, name: string, wanted: 'filesystem' | 'volume'): Promise<void> {
  const type = (await host.getFact(facts.zfs.ZfsDataset, { dataset: name }))?.type;
  if (type && type !== wanted) throw new OperationError(`${name} is a ${type}, not a ${wanted}.`);
}

function assignments(properties: Record<string, string>): string[] {
  return Object.entries(properties).map(([property, value]) => `${property}=${value}`);
}

function mustGrow(name: string, { volsize, volblocksize }: Record<string, string>, size: string): boolean {
  // ZFS rounds the size of a new volume up to whole blocks.
  const spare = Number(volsize) - toBytes(size);
  if (spare >= Number(volblocksize))
    throw new OperationError(
      `${name} is larger than ${size}, and shrinking it would lose data. Give ${volsize} or more.`,
    );
  return spare < 0;
}
