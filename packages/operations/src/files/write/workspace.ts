import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { type Command, call, type ShellCommand, sh } from '@fig-deploy/core';
import { byteWord, defineAbandoned, type Inspection, RESCUE_COPY, TEMPORARY_PREFIX } from '@fig-deploy/facts';
import { step } from '../change/command.ts';
import { UNLOCK } from './lock.ts';

/**
 * Makes a private directory, `$work`, inside the current one, enters it, and removes it when the script ends. Nobody
 * else can put a link in it, and relative paths keep leading to it even if it is renamed. If the current directory
 * cannot be written to, `otherwise` may move to another one. Also defines `fail MESSAGE`.
 */
export function openWorkspace(otherwise: ShellCommand = sh`false`): ShellCommand {
  return sh`fail() { printf '%s\n' "$1" >&2; exit 1; }
${defineAbandoned()}
[ -w . ] || ${otherwise} || fail "$PWD is not writable by $(id -un)."
for left in "\${PWD%/}"/${TEMPORARY_PREFIX}*; do abandoned "$left" && [ ! -e "$left"/${RESCUE_COPY} ] && rm -rf "$left"; done
claim= work=\${PWD%/}/${TEMPORARY_PREFIX}$machine.$$.${randomUUID().slice(-12)}
trap 'cd /; ${UNLOCK}; [ -e "$work"/${RESCUE_COPY} ] || rm -rf "$work" 2>/dev/null || { chmod -R u+rwx "$work"; rm -rf "$work"; }' EXIT
trap 'trap "" HUP INT PIPE TERM; exit 1' HUP INT PIPE TERM
if [ -g . ]; then mkdir -m 2700 "\${work##*/}"; else mkdir -m 700 "\${work##*/}"; fi || exit 1
cd -P "./\${work##*/}" && [ "$PWD" = "$work" ] && { [ -O . ] || ${OWNERS_ARE_MAPPED}; } || fail "$work was tampered with."
[ ! -g .. ] || [ -g . ] || chmod g+s .`;
}

/** Sets `$pinned`, a path to the workspace from anywhere. On Linux it holds even if somebody renames the directory. */
export const PIN_WORKSPACE = sh`exec 5<.; pinned=/proc/self/fd/5; [ -d $pinned ] || pinned=$work`;

/**
 * Defines `adopt PATH`, which makes a directory in the current one and moves it to that path in the pinned workspace. What
 * is then made in it inherits the default ACL and the SELinux label of the directory that it is bound for.
 */
export const DEFINE_ADOPT = sh`adopt() {
  { [ -d "$pinned/\${1%/*}" ] || mkdir -p "$pinned/\${1%/*}"; } && mkdir -m 700 "\${work##*/}" || exit
  mv "./\${work##*/}" "$pinned/$1" || { rmdir "./\${work##*/}"; exit 1; }
  [ ! -L "$pinned/$1" ] && { [ -O "$pinned/$1" ] || [ ! -O "$pinned" ]; } || fail "$PWD was tampered with."
}`;

/**
 * Defines `move_into DIRECTORY FILE...`, which renames each over whatever has its name there. The `mv` of older uutils
 * follows links, so it cannot move one that leads nowhere, or replace one that leads to a directory. Perl can.
 */
export function defineMoveInto(options: readonly string[] = []): ShellCommand {
  return sh`move_into() {
  into=$1; shift; mv -f ${options} "$@" "$into" 2>/dev/null && return
  for each do
    to=$into/\${each##*/}
    if [ -L "$each" ] && { [ -L "$to" ] || [ ! -d "$to" ]; }; then
      perl -e 'exit !rename $ARGV[0], $ARGV[1]' "$each" "$to" 2>/dev/null ||
        { { [ ! -d "$to" ] || rm -f "$to"; } && mv -f "$each" "$to"; }
    elif [ -e "$each" ] || [ -L "$each" ]; then mv -f ${options} "$each" "$into"; fi || return
  done
}`;
}

// NFS with root_squash, and file systems without owners, give even our own new files to somebody else.
const OWNERS_ARE_MAPPED = sh`(set -C; exec 3>.fig-probe && [ -f /dev/fd/3 ] && [ ! -O /dev/fd/3 ] && rm .fig-probe)`;

/** Clears what interrupted writes have left beside a path. That is no change to the host. */
export function* clearLeftovers({ leftovers }: Pick<Inspection, 'leftovers'>): Generator<Command, void> {
  for (const path of leftovers) {
    if (posix.basename(path) !== RESCUE_COPY) {
      yield step(sh`rm -rf ${byteWord(path)}`, {
        label: `clear ${path}, left by an interrupted write`,
        effects: [],
        terms: () => [],
        changedWhen: false,
      });
      continue;
    }
    const warning = `A write in place was killed half-way. The file's old content is in ${path}, and its new content beside that. Check the file, then remove ${posix.dirname(path)}.`;
    yield call(({ state, host }) => state.warn(warning, host), {
      label: warning,
      effects: [],
      terms: () => [],
      changedWhen: false,
    });
  }
}
