import { posix } from 'node:path';
import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { partsOf, unknownLine } from '../tool-output.ts';

export interface Mount {
  readonly device: string;
  readonly type: string;
  readonly options: string[];
}

/**
 * The mounted file systems, by mount point. Of several at one point, the one on top.
 *
 * @sampleOnly BSD and macOS.
 */
export const Mounts = fact({
  name: 'server.Mounts',
  dependsOn: ['mounts', 'zfs'],
  command: () =>
    sh`${ADMIN_PATH} if [ -r /proc/self/mounts ]; then echo table; cat /proc/self/mounts; else echo prose; mount; fi`,
  process: ([format, ...lines]): Record<string, Mount> =>
    Object.fromEntries(lines.map(format === 'table' ? fromTable : fromProse)),
});

/** A mount point as the mount table names it. Only a link is entered, since entering a dead network mount would hang. */
export const MountPoint = fact({
  name: 'server.MountPoint',
  args: { path: arg.name() },
  dependsOn: ({ path }) => [path],
  command: ({ path }) => sh`parent=$(cd -P ${posix.dirname(path)} 2>/dev/null && pwd) || parent=${posix.dirname(path)}
real=\${parent%/}/${posix.basename(path)}
if [ -L "$real" ] && cd -P "$real" 2>/dev/null; then pwd; else printf '%s\n' "$real"; fi`,
  process: (lines): string => lines.join('\n'),
});

/** Reads a field of fstab or of the kernel's mount table, where a space is `\040`. */
export function unescapeMountField(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
}

export function escapeMountField(text: string): string {
  return text.replace(/[ \t\n\\#]/g, (mark) => `\\${mark.charCodeAt(0).toString(8).padStart(3, '0')}`);
}

function fromTable(line: string): [string, Mount] {
  const [device = '', path = '', type = '', options = ''] = partsOf(
    line,
    /^(\S*) (\S+) (\S+) (.+) \d+ \d+$/,
    '/proc/self/mounts',
  ).map(unescapeMountField);
  return [path, { device, type, options: options.split(',') }];
}

// `/dev/ada0p2 on / (ufs, local)`, or on OpenBSD and NetBSD `/dev/sd0a on / type ffs (local)`.
function fromProse(line: string): [string, Mount] {
  const [, device, path, type, list] = /^(.+?) on (.+?)(?: type (\S+))? \(([^(]*(?:\(.*\))?)\)$/.exec(line) ?? [];
  if (!device || !path || list === undefined) throw unknownLine('mount', line);
  const options = list.split(', ').map((option) => (option === 'read-only' ? 'ro' : option));
  return [path, { device, type: type ?? options.shift() ?? '', options }];
}
