import { type ShellCommand, sh } from '@fig-deploy/core';
import { pathWord } from '../files/internal.ts';
import { parseSource } from '../url.ts';

export interface GitPlace {
  /** The repository to work in. */
  readonly repo?: string;
  /** The uid of its owner, if that is not the user that commands run as. */
  readonly owner?: number;
  /** An address whose password or token git may need. */
  readonly src?: string;
}

/** The settings for working in a repository that belongs to another user. */
export const AS_GUEST = ['safe.directory=*', 'core.hooksPath=/dev/null', 'core.fsmonitor='];

const HELPER = sh`!f() { [ "$1" != get ] || printf 'username=%s\npassword=%s\n' "$FIG_GIT_USER" "$FIG_GIT_PASSWORD"; }; f`;

/** Enters a repository, and makes the `git` in `script` fit to run there unattended. */
export function inRepository({ repo, owner, src }: GitPlace, script: ShellCommand): ShellCommand {
  const steps = [sh`export GIT_TERMINAL_PROMPT=0 GIT_OPTIONAL_LOCKS=0`];
  const settings = ['advice.detachedHead=false'];
  if (repo !== undefined) steps.push(sh`cd ${pathWord(repo)} || exit`);
  if (owner !== undefined) {
    // Before 2.38, git ignores safe.directory on the command line, but lets root into what SUDO_UID owns.
    steps.push(sh`export SUDO_UID=${owner}`);
    settings.push(...AS_GUEST);
  }
  const login = src === undefined ? undefined : parseSource(src).login;
  if (login) {
    // The helper answers for this server alone, so a submodule elsewhere never sees the password.
    steps.push(sh`export FIG_GIT_USER=${login.user} FIG_GIT_PASSWORD=${login.password}`);
    settings.push(`credential.${login.origin}.helper=`, `credential.${login.origin}.helper=${HELPER}`);
  }
  const options = settings.flatMap((setting) => ['-c', setting]);
  return sh.join([...steps, sh`git() { command git ${options} "$@"; }`, script]);
}
