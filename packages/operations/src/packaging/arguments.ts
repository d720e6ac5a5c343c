import { arg } from '@fig-deploy/core';
import { maskLogins, withoutCredentials, words } from '@fig-deploy/facts';

/** No package manager has a name that starts with a dash, and not all of them understand `--`. */
export const operand = arg
  .string()
  .transform(maskLogins)
  .check((text) => /^[^-\s\p{Cc}]\P{Cc}*$/u.test(text), 'must be one line of text that does not start with "-"');

export const packageList = arg.list(operand).default([]);

/** More arguments for a program: a list of words, or a string that is split at spaces outside quotes. */
export const extraArguments = words.transform((all) => all.map(maskLogins)).default([]);

export const PRESENT = {
  /** Whether the packages should be installed. With `false`, one that is given with a version goes only at that version. */
  present: arg.boolean().default(true),
};

export const LATEST = {
  /** Also upgrade those of the packages that are given without a version. */
  latest: arg.boolean().default(false),
};

export const UPDATE_AND_UPGRADE = {
  /** Refresh the package lists first. That alone does not count as a change. */
  update: arg.boolean().default(false),
  /** Upgrade all installed packages first. */
  upgrade: arg.boolean().default(false),
};

export const EXTRA_ARGUMENTS = {
  /** More arguments for the install command: a list of words, or a string to split at spaces outside quotes. */
  extraInstallArgs: extraArguments,
  /** More arguments for the remove command. */
  extraUninstallArgs: extraArguments,
};

/** A `subject` for an operation whose `src` may be a URL with a password. */
export function sourceSubject({ src }: { src?: string }): string | undefined {
  return src && withoutCredentials(src);
}

/** A `check`. Ansible's modules take the package as `name`, and here that would be a silent "unchanged". */
export function needsPackages(args: object, given: Readonly<Record<string, unknown>>): string | undefined {
  const list = 'casks' in args ? 'casks' : 'packages';
  if ([list, 'requirements', 'update', 'upgrade', 'clean'].some((key) => given[key])) return undefined;
  return `"${list}" is required. \`name\` is only a label for the output.`;
}
