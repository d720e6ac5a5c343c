import { posix } from 'node:path';
import { arg, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import {
  ActiveSwap,
  ADMIN_PATH,
  escapeMountField,
  fileEffects,
  IsSwapFile,
  unescapeMountField,
} from '@fig-deploy/facts';
import { inspectTarget, requireType } from '../files/change/look.ts';
import { directory } from '../files/directory.ts';
import { file } from '../files/file.ts';
import { editFile, readAhead } from '../files/write/edit-file.ts';
import { asAdmin } from './admin-command.ts';
import { type Entry, setEntry } from './config-text/entry.ts';

const MIB = 1024 * 1024;
const FSTAB = '/etc/fstab';

/**
 * Makes a swap file on Linux, turns it on, and lists it in `/etc/fstab`. One of another size is made anew beside it and
 * then takes its place. A file that is not swap is never overwritten or removed.
 *
 * @example
 * server.swapFile({ path: '/swapfile', size: '2G' });
 * @sampleOnly `swapon` and `swapoff`, since a container shares its kernel, and btrfs. The file and fstab are tested for real.
 */
export const swapFile = operation({
  name: 'server.swapFile',
  args: {
    /** The file. */
    path: arg
      .name()
      .check((path) => path.startsWith('/'), 'must be an absolute path')
      .transform((path) => posix.resolve(path))
      .default('/swapfile'),
    /** Such as `'512M'` or `'2G'`, in powers of 1024. */
    size: arg
      .string()
      .check((size) => /^[1-9]\d*[MG]$/.test(size), "must be a size such as '512M' or '2G'")
      .transform((size) => Number.parseInt(size, 10) * (size.endsWith('G') ? 1024 : 1))
      .optional(),
    /** `false` turns it off and removes it, from fstab too. */
    present: arg.boolean().default(true),
    /** Whether the kernel should be using it. */
    active: arg.boolean().default(true),
    /** Whether fstab should list it, so that it is used after a reboot. */
    persist: arg.boolean().default(true),
  },
  subject: ({ path }) => path,
  check: ({ present, size }) => (present && !size ? 'size is required.' : undefined),
  verify: true,
  touches: ({ path }) => ['kernel/swap', path, FSTAB],
  async *plan({ path, size = 0, present, active, persist }, { host }) {
    const [found, isSwap, inUse] = await Promise.all([
      inspectTarget(host, { path }),
      host.getFact(IsSwapFile, { path }),
      host.getFact(ActiveSwap),
      readAhead(host, FSTAB),
    ]);
    requireType(found, 'file', 'Choose another path.');
    const { entry } = found;
    if (entry && entry.size > 0 && !isSwap)
      throw new OperationError(`${path} is not a swap file, so it is left as it is.`);
    const isOn = inUse.includes(found.path);
    const remake = present && entry?.size !== size * MIB;
    host.noop(present ? `${path} is up to date` : `${path} does not exist`);

    if (remake && found.missing.length > 0) yield* directory.plan({ path: posix.dirname(found.path) });
    if (isOn && !(present && active)) yield turn('off', found.path);
    if (remake) yield make(found.path, size, entry?.size, isOn && active);
    else if (entry) yield* file.plan(present ? { path, user: 0, mode: '600' } : { path: found.path, present: false });
    if (present && active && !isOn) yield turn('on', found.path);
    yield* editFile(host, { path: FSTAB }, (text) => setEntry(text, fstabEntry(path), present && persist));
  },
});

function turn(state: 'on' | 'off', path: string): ShellCommand {
  const [on, off] = [sh`swapon ${path}`, sh`swapoff ${path}`];
  const isOn = sh`cat /proc/swaps | cut -d' ' -f1 | grep -qxF ${escapeMountField(path)}`;
  return asAdmin(state === 'on' ? on : off, {
    label: `turn ${state} swap on ${path}`,
    changes: [
      { kind: 'attribute', subject: path, attribute: 'swap', before: state === 'on' ? 'off' : 'on', after: state },
    ],
    touches: ['kernel/swap'],
    undo: state === 'on' ? sh`${ADMIN_PATH} ! ${isOn} || ${off}` : sh`${ADMIN_PATH} ${isOn} || ${on}`,
  });
}

/** The kernel refuses a file with holes, so it is written out; and on btrfs one that is copied on write. */
function make(path: string, mebibytes: number, oldSize: number | undefined, isOn: boolean): ShellCommand {
  const move = sh`mv -f "$new" ${path}`;
  const script = sh`new=${`${path}.fig-new`}; trap 'rm -f "$new"' EXIT; trap 'exit 1' HUP INT TERM
rm -f "$new" && (umask 077; set -C; : >"$new") || exit
chattr +C "$new" 2>/dev/null
dd if=/dev/zero of="$new" bs=${MIB} count=${mebibytes} conv=notrunc && mkswap "$new" >/dev/null || exit
${isOn ? sh`swapoff ${path} && ${move} && swapon ${path}` : move}`;
  const [before, after] = [oldSize === undefined ? undefined : `${oldSize / MIB}M`, `${mebibytes}M`];
  return asAdmin(script, {
    label: `make ${after} of swap in ${path}`,
    changes: [{ kind: 'attribute', subject: path, attribute: 'size', before, after }],
    effects: [fileEffects.written(path, { size: mebibytes * MIB }, { mode: '600' })],
    partialEffects: true,
    touches: [path],
    undo: oldSize === undefined ? sh`rm -f ${path}` : undefined,
  });
}

function fstabEntry(path: string): Entry {
  return {
    isSame: ([device = '', , type]) => type === 'swap' && unescapeMountField(device) === path,
    isWanted: ([, , , options = '']) => !options.split(',').includes('noauto'),
    write: () => `${escapeMountField(path)} none swap sw 0 0`,
  };
}
