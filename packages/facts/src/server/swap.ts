import { arg, fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { unescapeMountField } from './mounts.ts';

/** The paths of the files and devices that the kernel swaps to. */
export const ActiveSwap = fact({
  name: 'server.ActiveSwap',
  dependsOn: ['kernel/swap'],
  command: () => sh`cat /proc/swaps`,
  process: ([_heading, ...lines]): string[] =>
    lines.flatMap((line) => partsOf(line, /^(\S+)\s+(?:file|partition)\s/, '/proc/swaps').map(unescapeMountField)),
});

/** Whether a file has the mark that mkswap puts at the end of its first page, of whichever size. */
export const IsSwapFile = fact({
  name: 'server.IsSwapFile',
  args: { path: arg.name() },
  dependsOn: ({ path }) => [path],
  command: ({ path }) => sh`[ -f ${path} ] || exit 0; head -c 65536 <${path}`,
  default: () => false,
  process: (_, { stdout }): boolean =>
    [4096, 8192, 16384, 65536].some((page) => stdout.toString('latin1', page - 10, page) === 'SWAPSPACE2'),
});
