import { arg, fact, sh } from '@fig-deploy/core';
import type { PackageChange } from '../packaging/versions.ts';

/** The packages that an `apt-get` command would install, upgrade or remove, going by the lists as they are. */
export const AptSimulation = fact({
  name: 'apt.AptSimulation',
  args: {
    /** The arguments for `apt-get`, one word an item, such as `['dist-upgrade']`. */
    command: arg.list(arg.name()),
  },
  requiresCommand: 'apt-get',
  command: ({ command }) => sh`apt-get --simulate --quiet ${command}`,
  default: () => [],
  process: (lines): PackageChange[] =>
    lines.flatMap((line) => {
      const [, name, from, to] = /^(?:Inst|Remv|Purg) (\S+)(?: \[(\S+)\])?(?: \((\S+))?/.exec(line) ?? [];
      return name ? [{ name, from, to }] : [];
    }),
});
