import { fact, sh } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';

export interface BlockDevice {
  /** In bytes, like `used` and `available`. Outside Linux, the size of its file system. */
  readonly size: number;
  /** Where it is mounted. This and the rest are absent if it is not. */
  readonly mount?: string;
  readonly used?: number;
  readonly available?: number;
  readonly usedPercent?: number;
}

const USAGE = /^(\/dev\/\S+)\s+(\d+)\s+(\d+)\s+(-?\d+)\s+(\d+)%\s+(.+)/;

/**
 * Disks, partitions and volumes by path, such as `/dev/sda1`, with how full the mounted ones are. Outside Linux, only
 * the mounted ones.
 *
 * @sampleOnly Device-mapper volumes, BSD and macOS.
 */
export const BlockDevices = fact({
  name: 'hardware.BlockDevices',
  dependsOn: ['mounts', 'zfs', '/'],
  // Without -l, which BusyBox lacks, df hangs on a dead network mount. It exits with 1 if any one mount is unreadable.
  command: () => sh`grep -s '' /proc/partitions /sys/block/dm-*/dm/name
if df -Pkl / >/dev/null 2>&1; then df -Pkl; else df -Pk; fi; [ $? -le 1 ]`,
  process(lines): Record<string, BlockDevice> {
    const matches = (pattern: RegExp): string[][] =>
      lines.flatMap((line) => [pattern.exec(line) ?? []]).filter(([all]) => all);
    const mapped = new Map(
      matches(/^\/sys\/block\/(dm-\d+)\/dm\/name:(.+)/).map(([, dm, name]) => [dm, `mapper/${name}`]),
    );
    const devices: Record<string, BlockDevice> = {};
    for (const [, blocks, name] of matches(/^\/proc\/partitions:\s*\d+\s+\d+\s+(\d+) (\S+)/))
      devices[`/dev/${mapped.get(name) ?? name}`] = { size: bytes(blocks) };
    // df prints dashes for a mount that it may not look at.
    const odd = lines.find((line) => line.startsWith('/dev/') && !USAGE.test(line) && !/\s-\s+\//.test(line));
    if (odd) throw unknownLine('df', odd);
    for (const [, path = '', blocks, used, available, percent, mount] of matches(USAGE)) {
      if (devices[path]?.mount) continue;
      const size = devices[path]?.size ?? bytes(blocks);
      devices[path] = { size, mount, used: bytes(used), available: bytes(available), usedPercent: Number(percent) };
    }
    return devices;
  },
});

function bytes(kibibytes: string | undefined): number {
  return Number(kibibytes) * 1024;
}
