import { type ShellCommand, sh } from '@fig-deploy/core';

/** A write works in a private directory named `.fig-deploy.<machine>.<process id>.<random>`, beside its destination. */
export const TEMPORARY_PREFIX = '.fig-deploy.';

/** In such a directory: the old content of a file, for as long as that file is being written in place. */
export const RESCUE_COPY = '.fig-old';

/**
 * Sets `$machine`, and defines `abandoned DIRECTORY`: whether the shell that made it has gone. Directories of other
 * machines that share the file system, and of other users, are never ours to judge.
 */
export function defineAbandoned(): ShellCommand {
  return sh`machine=\${HOSTNAME-}; [ ! -r /proc/sys/kernel/hostname ] || read -r machine </proc/sys/kernel/hostname
machine=\${machine%%[!A-Za-z0-9-]*}
abandoned() {
  maker=\${1##*/${TEMPORARY_PREFIX}"$machine".}
  [ "$maker" != "$1" ] && [ -d "$1" ] && [ ! -L "$1" ] && [ -O "$1" ] && ! kill -0 "\${maker%%.*}" 2>/dev/null
}`;
}
