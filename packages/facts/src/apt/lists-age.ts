import { fact, type ShellCommand, sh } from '@fig-deploy/core';

/** Ubuntu touches this after each refresh; we do so everywhere. */
export const APT_STAMP = '/var/lib/apt/periodic/update-success-stamp';

/** Seconds since apt's package lists were refreshed; `null` if there are none, or if the sources have changed since. */
export const AptListsAge = fact({
  name: 'apt.AptListsAge',
  command: aptListsAge,
  default: () => null,
  process: ([seconds]): number | null => (Number(seconds) >= 0 ? Number(seconds) : null),
});

/** Prints the age, or nothing. */
export function aptListsAge(): ShellCommand {
  return sh`
    last=/var/lib/apt/lists
    set -- "$last"/*Packages*
    [ -e "$1" ] || exit 0
    [ ${APT_STAMP} -nt "$last" ] && last=${APT_STAMP}
    [ -z "$(find /etc/apt/sources.list /etc/apt/sources.list.d -newer "$last" 2>/dev/null)" ] || exit 0
    echo $(($(date +%s) - $(stat -c %Y "$last")))`;
}
