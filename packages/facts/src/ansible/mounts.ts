import { partsOf } from '../tool-output.ts';
import { type Facts, lacking, type Readings } from './readings.ts';

const SIZES =
  'size_total size_available block_size block_total block_available block_used inode_total inode_available inode_used';

/** The file systems that are on a device or on the network. */
export function mountFacts(readings: Readings): Facts {
  if (!readings.has('mounts')) return {};
  const rows = (name: string): string[][] => readings.lines(name).map((line) => line.trim().split(/\s+/));
  const bound = new Set(rows('binds').flatMap(([target, source = '']) => (source.includes(']') ? target : [])));
  const uuids = new Map(rows('uuids').map(([device, uuid]) => [device, uuid]));
  const mounts = new Map<string, Facts>();
  for (const line of readings.lines('mounts')) {
    const fields = partsOf(line, /^(\S+) (\S+) (\S+) (\S+)/, 'The table of mounts');
    const [device = '', mount = '', fstype, options = ''] = fields.map((field) =>
      field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8))),
    );
    if (!/^[/\\]|:\//.test(device) || fstype === 'none') continue;
    mounts.set(mount, {
      mount,
      device,
      fstype,
      options: bound.has(mount) && !options.includes('bind') ? `${options},bind` : options,
      ...sizesOf(readings.text(`size ${fields[1]}`)),
      uuid: uuids.get(device) ?? /^ID_FS_UUID=(.+)/m.exec(readings.text(`udev ${fields[0]}`) ?? '')?.[1] ?? 'N/A',
    });
  }
  return { mounts: [...mounts.values()] };
}

function sizesOf(line: string | undefined): Facts {
  if (line === undefined) return lacking(SIZES, 'The file system did not tell its size.');
  const [unit = 0, size, blocks = 0, free = 0, inodes = 0, freeInodes = 0] = partsOf(
    line,
    /^(\d+) (\d+) (\d+) (\d+) (\d+) (\d+)$/,
    'stat',
  ).map(Number);
  return {
    size_total: unit * blocks,
    size_available: unit * free,
    block_size: size,
    block_total: blocks,
    block_available: free,
    block_used: blocks - free,
    inode_total: inodes,
    inode_available: freeInodes,
    inode_used: inodes - freeInodes,
  };
}
