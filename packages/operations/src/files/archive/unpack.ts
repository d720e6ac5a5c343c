import { type ShellCommand, sh } from '@fig-deploy/core';
import type { Attributes } from '@fig-deploy/facts';
import { chown } from '../change/attributes.ts';
import { DEFINE_ADOPT, defineMoveInto, PIN_WORKSPACE } from '../write/workspace.ts';
import { type MergePolicy, tarPolicy, zipPolicy } from './options.ts';

/**
 * In a workspace inside `dest`: unpacks the archive `$new` there, makes sure that all of it has a place, and only then
 * renames it into `dest`.
 */
export function unpack(options: readonly string[], owners: Attributes): ShellCommand {
  return sh`${PIN_WORKSPACE}
${DEFINE_ADOPT}
${chooseTool(options)}
${WALK}
mkdir tree && (cd ./tree && extract) || exit
dest=\${work%/*}
(cd -P .. && walk check "$pinned/tree" '' >"$pinned/shared") || exit
${AGAIN_WHERE_INHERITED}
${owners.user || owners.group ? sh`find tree -exec ${chown(owners)} {} + || exit` : []}
(cd -P .. && walk merge "$pinned/tree" '') || fail 'Some of the files may be in place already.'`;
}

// Defines `extract` and `move_into`, and sets the policy's variables.
function chooseTool(options: readonly string[]): ShellCommand {
  const [tar, zip] = [tarPolicy(options), zipPolicy(options)];
  const use = ({ existing, onlyExisting, followsOut, backup }: MergePolicy): ShellCommand =>
    sh`existing=${existing} only_existing=${onlyExisting ? 1 : ''} follows_out=${followsOut ? 1 : ''}
${defineMoveInto(backup)}`;
  // Not every tar finds out the compression for itself.
  return sh`set -- $(od -An -tx1 -N4 "$new")
case $1$2$3$4 in 1f8b*) packed=z ;; 425a683?) packed=j ;; fd377a58) packed=J ;; *) packed= ;; esac
if [ "$1$2$3$4" = 504b0304 ]; then
  ${use(zip)}
  extract() { unzip -qo ${zip.options} "$new" </dev/null; }
else
  ${use(tar)}
  extract() { tar -xo\${packed}f "$new" ${tar.options}; }
fi`;
}

// `walk PASS FROM INSIDE` goes through the directories that both sides have, with the current one as dest's side.
// All else is renamed into place. A link in dest is entered only if it stands for one of the archive's directories.
const WALK = sh`may_follow() {
  case $PWD/ in "$dest"/*) return 0 ;; esac
  [ "$follows_out" ] && [ "$(find "$1" -prune \( -user 0 -o -user "$(id -u)" \))" ] ||
    fail "$1 is a link that leads out of $dest, and the archive has a directory there. Nothing was changed. For tar, --keep-directory-symlink in extraOpts follows a link that is yours or root's."
}
walk() (
  pass=$1 from=$2 inside=$3; set --
  case $pass in check) ls -ldn . ;; adopt) [ -z "$inside" ] || [ ! -w . ] || adopt "tree$inside" ;; esac
  for entry in "$from"/* "$from"/.[!.]* "$from"/..?*; do
    [ -e "$entry" ] || [ -L "$entry" ] || continue
    name=./\${entry##*/}; at=\${PWD%/}\${name#.}; folder=; [ -L "$entry" ] || [ ! -d "$entry" ] || folder=1
    if [ "$folder" ] && [ -d "$name" ]; then
      (cd -P "$name" && { [ "$PWD" = "$at" ] || may_follow "$at"; } && walk $pass "$entry" "$inside\${name#.}") || exit
      continue
    elif [ -e "$name" ] || [ -L "$name" ]; then
      [ $existing != keep ] && { [ $existing != older ] || [ "$entry" -nt "$name" ]; } || continue
      [ -z "$folder" ] || fail "$at is not a directory, and the archive has one there. Nothing was changed."
      [ -L "$name" ] || [ ! -d "$name" ] || fail "$at is a directory, and the archive has something else there. Nothing was changed."
    elif [ "$only_existing" ]; then continue; fi
    [ -w . ] || fail "$PWD is not writable by $(id -un). Nothing was changed."
    [ $pass = merge ] || continue
    set -- "$@" "$entry"
    [ $# -lt 200 ] || { move_into . "$@" || exit; set --; }
  done
  [ $# = 0 ] || move_into . "$@"
)`;

// ls marks a directory that has an ACL or a label to hand down. Which directories both sides have is known only now.
const AGAIN_WHERE_INHERITED = sh`marked= count=0
while read -r line; do count=$((count + 1)); case $line in d?????????[+.]*) marked=1 ;; esac; done <shared
if [ "$marked" ] && [ $count -gt 1 ]; then
  mv tree first && mkdir tree && (cd -P .. && walk adopt "$pinned/first" '') && (cd ./tree && extract) || exit
fi`;
