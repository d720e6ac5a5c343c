import { type Area, arg, type Fact, fact, type ShellCommand, sh } from '@fig-deploy/core';
import type { PackageChange } from './versions.ts';

/** A package manager's own account of what a command would do. */
export interface Simulation {
  /** `replaces` is set where the manager says that a version goes, but not which. */
  changes: (PackageChange & { replaces?: boolean })[];
  /** What it would leave out and still succeed, such as a repository that is down. */
  warnings?: string[];
  /** It would change its own records even if no package changed, as for a group. */
  records?: boolean;
  /** Why it gave no account. */
  refusal?: string;
}

export interface SimulationArguments {
  /** The arguments of the real command. */
  words: string[];
  /** Which of several programs or places is meant. */
  place?: string;
}

export interface SimulationOutput {
  lines: string[];
  stderr: string;
  exitCode: number;
}

interface Simulator {
  name: string;
  dependsOn: readonly Area[];
  command(args: SimulationArguments): ShellCommand;
  /** Gives nothing if the manager refused. */
  read(output: SimulationOutput, args: SimulationArguments): Simulation | undefined;
}

const ANY_EXIT_CODE = Array.from({ length: 256 }, (_, code) => code);

/** A fact that simulates a command. A refusal is an answer, since an earlier operation may yet add what is missing. */
export function simulator({ name, dependsOn, command, read }: Simulator): Fact<SimulationArguments, Simulation> {
  return fact({
    name,
    args: { words: arg.list(arg.string()), place: arg.string().optional() },
    // A word may be a package's file.
    dependsOn: ({ words }) => [...dependsOn, ...words.filter((word) => /^\.{0,2}\//.test(word))],
    successExitCodes: ANY_EXIT_CODE,
    command,
    process: (lines, { stderr, exitCode, args }): Simulation =>
      read({ lines, stderr, exitCode }, args) ?? {
        changes: [],
        refusal: stderr.trim() || lines.at(-1) || `exit code ${exitCode}`,
      },
  });
}

/** Starts a script with `$scratch`, a folder for a cache that a preview must not leave behind. */
export const SCRATCH = sh`scratch=$(mktemp -d) || exit; trap 'rm -rf "$scratch"' EXIT;`;

/** The error for output that ends before it says what would happen. */
export function noSummary(lines: readonly string[]): Error {
  return new Error(`its output has no summary, and ends with ${JSON.stringify(lines.at(-1) ?? '')}`);
}
