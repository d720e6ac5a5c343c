import { fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { fieldsOf } from '../packaging/listing.ts';

/** Ubuntu touches this after each refresh; we do so everywhere. */
export const APT_STAMP = '/var/lib/apt/periodic/update-success-stamp';

/** Exists from the start of a refresh until one has reached every source. apt's own files look fresh either way. */
export const APT_INCOMPLETE = '/var/lib/apt/periodic/fig-deploy-update-incomplete';

/**
 * Seconds since apt's package lists were refreshed; `null` if there are none, if the sources have changed since, or if
 * the last refresh that a deploy made did not reach every source.
 */
export const AptListsAge = fact({
  name: 'apt.AptListsAge',
  dependsOn: PACKAGE_CHOICES,
  command: () => sh`
    last=/var/lib/apt/lists
    set -- "$last"/*Packages*
    [ -e "$1" ] && [ ! -e ${APT_INCOMPLETE} ] || exit 0
    [ ${APT_STAMP} -nt "$last" ] && last=${APT_STAMP}
    [ -z "$(find /etc/apt/sources.list /etc/apt/sources.list.d /var/lib/dpkg/arch -newer "$last" 2>/dev/null)" ] || exit 0
    echo $(($(date +%s) - $(stat -c %Y "$last")))`,
  default: () => null,
  process(lines): number | null {
    const seconds = Number(fieldsOf(lines.join('\n'), /^(?<seconds>-?\d+)$/).seconds);
    return seconds >= 0 ? seconds : null;
  },
});
