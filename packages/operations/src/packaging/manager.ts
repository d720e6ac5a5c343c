import { nameMatcher, type Plan, type ShellCommand } from '@fig-deploy/core';
import type { PackageChange, PackageVersions, Simulation } from '@fig-deploy/facts';

/** One package as the user asked for it. */
export interface Wanted {
  /** The user's own text, such as `nginx=1.22*`. */
  readonly spec: string;
  readonly name: string;
  readonly version?: string;
  /** Only the manager can tell what it stands for, as with a URL or a group. */
  readonly opaque?: boolean;
}

export type Verb = 'install' | 'upgrade' | 'remove';

/** For a manager that removes a package which came as a dependency, once nothing needs it. */
export interface Marks {
  isAutomatic(item: Wanted): Promise<boolean>;
  markWanted(wanted: readonly Wanted[]): ShellCommand | Promise<ShellCommand>;
  /** Installing another version marks the package too. */
  readonly byInstalling?: boolean;
}

/** What the shared routine needs to know about one package manager. */
export interface PackageManager {
  /** Tells this set of packages from the host's others, such as `apt` or `pip /srv/venv`. */
  readonly scope: string;
  /** Tells apart packages that share their lists and may share a name, such as Homebrew's formulae and casks. */
  readonly kind?: string;
  /** Splits the user's text. Without it, all of the text is the name. */
  parse?(spec: string): Omit<Wanted, 'spec'>;
  /** The installed versions by name, of at least these packages. */
  installed(wanted: readonly Wanted[]): Promise<PackageVersions>;
  /** Whether an installed version is the wanted one, or `undefined` if only the manager can tell. `sameVersion` by default. */
  satisfies?(installed: string, wanted: string, item: Wanted): boolean | undefined | Promise<boolean | undefined>;
  /** Whether an installed package is as wanted in what its version does not show, such as its repository. */
  holds?(item: Wanted): Promise<boolean>;
  readonly marks?: Marks;
  /** What has to run before the package lists can be relied on. */
  prepare?(): Plan;
  /** What upgrading these would do. Without it, `upgrade` always runs. */
  outdated?(wanted: readonly Wanted[]): Promise<readonly PackageChange[]>;
  /** Prints what is installed. Where the manager has to decide, a change is told by comparing this before and after. */
  readonly listing?: ShellCommand;
  /** All that a command would do, if the manager can tell. */
  simulate?(verb: Verb, wanted: readonly Wanted[]): Promise<Simulation> | undefined;
  /** A simulation takes as long as the command, so what may be needless is not simulated. */
  readonly slowSimulation?: boolean;
  /** The plan cannot simulate what the run can, so an approval covers only the packages that are named. */
  readonly unforeseeable?: boolean;
  /** Installing one package can change the version of another. */
  readonly sharesDependencies?: boolean;
  /** The user's options send packages where `installed` does not look. */
  readonly unchecked?: boolean;
  install(wanted: readonly Wanted[]): ShellCommand;
  /** `install` by default. */
  upgrade?(wanted: readonly Wanted[]): ShellCommand;
  remove(wanted: readonly Wanted[]): ShellCommand;
}

export function specs(wanted: readonly Wanted[]): string[] {
  return wanted.map(({ spec }) => spec);
}

export function names(wanted: readonly Wanted[]): string[] {
  return wanted.map(({ name }) => name);
}

/** A `parse` for `name<separator>version`. A separator at the very start belongs to the name. */
export function splitAt(separator: string): (spec: string) => Omit<Wanted, 'spec'> {
  return (spec) => {
    const at = spec.indexOf(separator, 1);
    return at < 0 ? { name: spec } : { name: spec.slice(0, at), version: spec.slice(at + separator.length) };
  };
}

/** Whether `version-release` is the wanted version, in which the release may be left out. */
export function sameRelease(installed: string, wanted: string): boolean {
  return sameVersion(installed, wanted) || sameVersion(installed.replace(/-[^-]*$/, ''), wanted);
}

/** Equality, where `*` in the wanted version stands for any text. */
export function sameVersion(installed: string, wanted: string): boolean {
  return nameMatcher(wanted)(installed);
}
