import { PROCESSES, type ShellCommand, sh } from '@fig-deploy/core';
import { encodeText, type FileEntry, sha256Of } from '@fig-deploy/facts';
import { STALE } from '../change/command.ts';

/** Releases the lock. A script that takes it runs this when it ends. */
export const UNLOCK = sh`exec 9<&-; [ -z "\${claim-}" ] || rmdir "$claim" 2>/dev/null`;

// The lock is on the file, since whoever edits it can open it; or on its directory while there is no file. The kernel
// releases it with its holder. A file that was replaced during the wait is opened again.
const WITH_FLOCK = sh`command -v flock >/dev/null 2>&1 || return
tries=0
while [ $((tries += 1)) -le 200 ]; do
  held=$old; [ -f "$old" ] || held=\${old%/*}/
  [ -r "$held" ] && command exec 9<"$held" || break
  if said=$(flock -n 9 2>&1); then [ ! -e /proc/self/fd/9 ] || [ "$held" -ef /proc/self/fd/9 ] && return
  elif [ "$said" ]; then break
  else nap 0; fi
done
exec 9<&-; return 1`;

// Each run makes a claim and then looks for others'; if it sees one, it takes its own back and tries again. So of two
// at once, at least one sees the other. The claim of a process that has gone counts for nothing.
const WITH_CLAIMS = sh`${PROCESSES}
born $$; mine=$key.$$.\${since:-0} tries=0
while :; do
  rival=
  for claim in /tmp/$mine "\${path%/*}"/$mine ''; do [ "$claim" ] && mkdir "$claim" 2>/dev/null && break; done
  for other in /tmp/$key.* "\${path%/*}"/$key.*; do
    maker=\${other##*/$key.}
    case $maker in *[!0-9.]*) continue ;; esac
    [ "$key.$maker" != $mine ] || continue
    if lives "\${maker%.*}" "\${maker#*.}"; then rival=$other; else rmdir "$other" 2>/dev/null; fi
  done
  [ "$rival" ] || return 0
  ${UNLOCK}
  [ $((tries += 1)) -le 300 ] || { echo "Another run keeps $path locked, with $rival." >&2; exit 1; }
  nap 0; [ $(($$ / (tries % 7 + 1) % 2)) = 0 ] || nap 1
done`;

/** What all names of one file have in common. */
export function identityOf(path: string, entry: FileEntry | null): string {
  return entry && entry.links > 1 ? entry.id : path;
}

/**
 * Keeps every other run, as any user, from replacing the file `$old`, whose physical path is `$path`, until this script
 * ends. Where `flock` is missing, does not work, or finds the file held for long by some program, claims take its place.
 */
export function lock(identity: string): ShellCommand {
  return sh`nap() { sleep 0.\${1}5 2>/dev/null || { sleep 1; tries=$((tries + 19)); }; }
with_flock() {
${WITH_FLOCK}
}
with_claims() {
key=.fig-deploy-lock.${sha256Of(encodeText(identity)).slice(0, 16)}
${WITH_CLAIMS}
}
with_flock || with_claims`;
}

/**
 * Has the operation planned again unless `$old` still has this hash, or for `null` is still absent. Needs `$sha256`.
 * It first waits, for a minute at most, until the file is left alone: a run with many edits to make would otherwise win
 * every try.
 */
export function refuseIfChanged(sha256: string | null): ShellCommand {
  const same =
    sha256 === null
      ? sh`[ ! -e "$old" ]`
      : sh`[ -f "$old" ] && sum=$($sha256 <"$old") && [ "\${sum%% *}" = ${sha256} ]`;
  return sh`${same} || {
  ${UNLOCK}; sum= tries=0
  while [ -f "$old" ] && last=$sum && sum=$($sha256 <"$old") && [ "$sum" != "$last" ] && [ $((tries += 1)) -le 40 ]; do
    sleep 1.$(($$ % 10)) 2>/dev/null || sleep 1
  done
  exit ${STALE}
}`;
}
