import { arg, fact, type ShellCommand, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { fieldsOf } from '../packaging/listing.ts';
import { noSummary, simulator } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';

const STEP =
  /^(?<verb>Inst|Conf|Remv|Purg) (?<name>\S+)(?: \[(?<from>[^\s\]]+)\])?(?: \((?<to>\S+) .*\))?(?: \[.*)? *$/;
const SUMMARY = /^\d+ upgraded, \d+ newly installed|^ *Upgrading: \d+, Installing: \d+/;

/** The packages that an `apt-get` command would install, upgrade or remove, going by the lists as they are. */
export const AptSimulation = fact({
  name: 'apt.AptSimulation',
  dependsOn: PACKAGE_CHOICES,
  args: {
    /** The arguments for `apt-get`, one word an item, such as `['dist-upgrade']`. */
    command: arg.list(arg.name()),
  },
  requiresCommand: 'apt-get',
  command: ({ command }) => simulate(command),
  default: () => [],
  process: readSteps,
});

export const AptTrial = simulator({
  name: 'apt.AptTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words }) => simulate(words),
  read({ lines, exitCode }) {
    if (exitCode !== 0) return undefined;
    const changes = readSteps(lines);
    if (changes.length === 0 && !lines.some((line) => SUMMARY.test(line))) throw noSummary(lines);
    return { changes };
  },
});

function simulate(words: readonly string[]): ShellCommand {
  return sh`apt-get --simulate --quiet -o Dir::Log::Planner= ${words}`;
}

function readSteps(lines: readonly string[]): PackageChange[] {
  const changes = new Map<string, PackageChange>();
  for (const line of lines.filter((text) => /^(Inst|Conf|Remv|Purg) /.test(text))) {
    const { verb, name, from, to } = fieldsOf<PackageChange & { verb: string }>(line, STEP);
    // A package may be removed for a moment and come back. One that is only configured was left half-installed.
    if (verb !== 'Conf') changes.set(name, { name, from: changes.get(name)?.from ?? from, to });
    else if (!changes.has(name)) changes.set(name, { name, from: to, to });
  }
  return [...changes.values()];
}
