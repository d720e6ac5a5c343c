import { posix } from 'node:path';
import { arg, type Host, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import {
  escapeMountField,
  facts,
  fileEffects,
  type Mount,
  MountPoint,
  Succeeds,
  unescapeMountField,
} from '@fig-deploy/facts';
import { directory } from '../files/directory.ts';
import { editFile } from '../files/write/edit-file.ts';
import { flags } from '../flags.ts';
import { asAdmin } from './admin-command.ts';
import { type Entry, setEntry } from './config-text/entry.ts';
import { compareOptions } from './mount-options.ts';

interface Wanted {
  readonly path: string;
  readonly options: readonly string[];
  readonly device?: string;
  readonly fsType?: string;
}

const word = arg.name().check((text) => !text.startsWith('-'), 'must not start with a dash');

/**
 * Mounts or unmounts a file system, and remounts one that lacks a wanted option. Options that it has besides are kept.
 *
 * @example
 * server.mount({ path: '/srv/data', device: 'LABEL=data', fsType: 'ext4', options: ['noatime'], persist: true });
 * @sampleOnly A container has no disks or network file systems: only tmpfs and bind mounts are tested, on Linux.
 */
export const mount = operation({
  name: 'server.mount',
  args: {
    /** The mount point. A missing directory is created. */
    path: arg
      .name()
      .check((path) => path.startsWith('/'), 'must be an absolute path')
      .transform((path) => posix.resolve(path)),
    /** Whether something should be mounted there. */
    mounted: arg.boolean().default(true),
    /** Mount options. A password is refused, as it would show in the process list: use `credentials=<file>`. */
    options: arg
      .list(arg.name())
      .transform((options) => options.flatMap((option) => option.match(/("[^"]*"|[^,])+/g) ?? []))
      .default([]),
    /** What to mount: a device, `UUID=...`, `server:/export` and so on. Without it, /etc/fstab must know the path. */
    device: word.optional(),
    /** The type of the file system. */
    fsType: word.optional(),
    /** Also add the entry to `/etc/fstab`, or with `mounted: false` remove it. */
    persist: arg.boolean().default(false),
  },
  subject: ({ path }) => path,
  check({ options, mounted, persist, device }) {
    if (options.some((option) => /^(pass(word2?)?=|secret=|user(name)?=.*%)/.test(option)))
      return 'A password in `options` would show in the process list. Put it in a file, and pass credentials=<file>.';
    return persist && mounted && !device ? '`persist` needs `device`.' : undefined;
  },
  verify: true,
  touches: ({ path }) => ['mounts', path, '/etc/fstab'],
  async *plan({ mounted, persist, ...wanted }, { host, state, checking }) {
    const { path, options, device, fsType } = wanted;
    const [kernel, mounts, real] = await Promise.all([
      host.getFact(facts.server.Kernel),
      host.getFact(facts.server.Mounts),
      host.getFact(MountPoint, { path }),
    ]);
    const current = mounts[real];
    const effects = [fileEffects.unknown(path, `it is still to be ${mounted ? 'mounted' : 'unmounted'}`)];
    const touches = ['mounts'];
    host.noop(`${path} is ${mounted ? 'mounted' : 'not mounted'}`);

    if (current && !mounted) yield asAdmin(sh`umount ${path}`, { label: `unmount ${path}`, effects, touches });
    else if (current) {
      // What has just been mounted is the wanted thing, whatever the kernel calls it.
      if (!checking) await requireSame(host, wanted, current);
      if (!checking && device && isOtherShare(device, current.device))
        state.warn(
          `${current.device} stays mounted at ${path}, not ${device}. To change that, unmount it first.`,
          host,
        );
      yield* remount(wanted, current, kernel);
    } else if (mounted) {
      // A bind mount may be of a file.
      if (!(await host.getFact(facts.files.Stat, { path }))) yield* directory.plan({ path });
      const command = sh`mount ${flags({ '-t': fsType, '-o': options.join(',') || undefined })} ${device ?? []} ${path}`;
      yield asAdmin(command, { label: `mount ${path}`, effects, touches });
    }
    if (persist) yield* editFile(host, { path: '/etc/fstab' }, (text) => setEntry(text, fstabEntry(wanted), mounted));
  },
});

async function requireSame(host: Host, { path, device = '', fsType, options }: Wanted, current: Mount): Promise<void> {
  // The mount table names a bind mount's disk, and not its source.
  const isOtherSource = sh`[ -e ${device} ] && [ ! ${device} -ef ${path} ]`;
  if (isBind(options) && (await host.getFact(Succeeds, { command: isOtherSource })))
    throw new OperationError(
      `Something other than ${device} is mounted at ${path}. Unmount it first, with \`mounted: false\`.`,
    );

  const node = device.replace(
    /^(UUID|LABEL|PARTUUID|PARTLABEL)=/,
    (tag) => `/dev/disk/by-${tag.slice(0, -1).toLowerCase()}/`,
  );
  const isOtherDisk = sh`[ -b ${node} ] && [ -b ${current.device} ] && [ ! ${node} -ef ${current.device} ]`;
  // A btrfs file system may span devices.
  const mayDiffer = node.startsWith('/dev/') && node !== current.device && current.type !== 'btrfs';
  if (isOtherType(fsType, current.type) || (mayDiffer && (await host.getFact(Succeeds, { command: isOtherDisk })))) {
    throw new OperationError(
      `Something else is mounted at ${path}: ${current.device}, of type ${current.type}. Unmount it first, with \`mounted: false\`.`,
    );
  }
}

// Only the exported paths are compared: the table may know the server by another name.
function isOtherShare(wanted: string, actual: string): boolean {
  const [ours, theirs] = [wanted, actual].map((device) => /^(?:[^/]+:|\/\/[^/]+)(\/.*)$/.exec(device)?.[1]);
  return ours !== undefined && theirs !== undefined && posix.resolve(ours) !== posix.resolve(theirs);
}

function isBind(options: readonly string[]): boolean {
  return options.some((option) => /^r?bind$/.test(option));
}

// The kernel says nfs4 for nfs and efs, cifs for smb3 and fuseblk for ntfs, and autofs for what is mounted on demand.
function isOtherType(wanted: string | undefined, actual: string): boolean {
  if (!wanted || /^(auto|none|bind)$/.test(wanted) || /^(fuse|autofs|cifs)/.test(actual)) return false;
  return wanted.replace(/^(efs|aznfs)$/, 'nfs').slice(0, 3) !== actual.slice(0, 3);
}

function remount({ path, options }: Wanted, current: Mount, kernel: string): ShellCommand[] {
  const { unmet, unlisted } = compareOptions(options, current.options);
  if (unmet.length + unlisted.length === 0) return [];
  const mode = kernel === 'Linux' ? 'remount' : 'update';
  const command = sh`mount -o ${[mode, ...options].join(',')} ${path}`;
  const label = `remount ${path} with ${[...unmet, ...unlisted].join(',')}`;
  const common = {
    label,
    effects: [],
    touches: ['mounts'],
    terms: () => [{ text: `remount ${path}`, detail: command.script }],
  };
  // Not every file system lists, or honours, every option.
  if (unmet.length > 0) return [asAdmin(command, { ...common, bestEffort: true })];
  const measured = sh`before=$(mount) && ${command} && if [ "$(mount)" != "$before" ]; then echo remounted; fi`;
  return [asAdmin(measured, { ...common, changedWhen: ({ stdout }) => stdout !== '' })];
}

function fstabEntry({ path, device = '', fsType, options }: Wanted): Entry {
  const fieldsAfter = (old: readonly string[] = []): string[] => [
    ...[device, path].map(escapeMountField),
    fsType ?? old[2] ?? (isBind(options) ? 'none' : 'auto'),
    options.join(',').replace(/\s/g, '\\040') || (old[3] ?? 'defaults'),
  ];
  return {
    isSame: ([, point]) => point?.startsWith('/') === true && posix.resolve(unescapeMountField(point)) === path,
    isWanted: (fields) => fieldsAfter(fields).every((field, at) => field === fields[at]),
    write: (old) => [...fieldsAfter(old), old?.[4] ?? 0, old?.[5] ?? 0].join(' '),
  };
}
