import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { numberIn, partsOf } from '../tool-output.ts';

const MIB = 1024 * 1024;

/**
 * The number of logical processors that are online.
 *
 * @sampleOnly BSD and macOS.
 */
export const Cpus = fact({
  name: 'hardware.Cpus',
  constant: true,
  command: () => sh`${ADMIN_PATH} getconf _NPROCESSORS_ONLN 2>/dev/null || nproc 2>/dev/null || sysctl -n hw.ncpu`,
  process: ([count]): number => numberIn(count, 'getconf'),
});

/**
 * The total memory, in MiB.
 *
 * @sampleOnly BSD and macOS.
 */
export const Memory = fact({
  name: 'hardware.Memory',
  constant: true,
  command: () => sh`${ADMIN_PATH} grep -s '^MemTotal:' /proc/meminfo && exit
for key in hw.memsize hw.physmem64 hw.physmem; do sysctl -n $key 2>/dev/null | grep . && exit; done
echo 'neither /proc/meminfo nor sysctl tells the size of the memory' >&2; exit 1`,
  process([line]): number {
    const [kibibytes, bytes] = partsOf(line, /^(?:MemTotal:\s+(\d+) kB|(\d+))$/, '/proc/meminfo or sysctl');
    return Math.floor((kibibytes ? Number(kibibytes) * 1024 : Number(bytes)) / MIB);
  },
});
