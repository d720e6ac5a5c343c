import { type ShellCommand, sh } from '@fig-deploy/core';
import {
  type Algorithm,
  type Attributes,
  byteWord,
  chooseHasher,
  HAS_LINUX_STAT,
  isKernelFile,
  pathWord,
  RESCUE_COPY,
} from '@fig-deploy/facts';
import { attributeCommands } from '../change/attributes.ts';
import { STALE } from '../change/command.ts';
import { LARGEST_UNSTREAMED } from './content.ts';
import { lock, refuseIfChanged } from './lock.ts';
import { openWorkspace } from './workspace.ts';

/** What the script prints last when a producer gave the bytes that the file already holds. */
export const SAME_CONTENT = 'The content is unchanged.';

export type Checksums = Readonly<Partial<Record<Algorithm, string>>>;

interface Arrival {
  readonly sha256: string;
  readonly size: number;
}

/** The bytes arrive on stdin, or they are what a command on the host prints. */
export type Supply = Arrival | { readonly producer: ShellCommand; readonly checksums?: Checksums };

export interface WriteRequest extends Attributes {
  readonly path: string;
  /** The path is physical, so a link in it means that the host has changed. Otherwise links are followed. */
  readonly physical: boolean;
  readonly supply: Supply;
  /** The hash that the file must still have, or `null` if it must still be absent. */
  readonly replaces?: string | null;
  /** What to lock the file as, where another run's edit of it could be under way. */
  readonly lock?: string;
  readonly validate?: string;
  /** The name for a copy of the old file, beside it. */
  readonly backup?: string;
}

/**
 * The one way in which content reaches a file. The new file is put together in a private directory under its final
 * name (`$new`), checked, and renamed over the old one (`$old`).
 */
export function writeScript(request: WriteRequest): ShellCommand {
  const { supply, replaces, validate, backup, user, group, mode } = request;
  return sh.join([
    chooseHasher('sha256'),
    request.physical ? enterParent(request.path) : followAndEnterParent(request.path),
    sh`new=./\${path##*/}; old=.$new in_place=`,
    ...(isKernelFile(request.path) ? [sh`${ELSEWHERE} || { echo "$path cannot be written to." >&2; exit 1; }`] : []),
    openWorkspace(ELSEWHERE),
    sh`[ -f "$old" ] || [ ! -e "$old" ] || fail "$path is not a regular file."`,
    'producer' in supply ? produce(supply.producer, supply.checksums ?? {}) : receive(supply),
    INHERIT,
    ...attributeCommands({ user, group }, sh`"$new"`),
    ...(user || group ? [sh`[ -z "$mode" ] || chmod "$mode" "$new" || exit 1`] : []),
    ...attributeCommands({ mode }, sh`"$new"`),
    ...(validate ? [runValidation(validate)] : []),
    ...(request.lock ? [lock(request.lock)] : []),
    sh`[ ! -L "$old" ] || exit ${STALE}`,
    ...(replaces === undefined ? [] : [refuseIfChanged(replaces)]),
    ...(backup ? [keepBackup(backup)] : []),
    // Moving into the directory, rather than onto the name, cannot end up inside a directory of that name.
    sh`[ -z "$in_place" ] && mv -f "$new" .. 2>.fig-error && exit 0`,
    sh`[ -f "$old" ] || fail "$(cat .fig-error)"`,
    WRITE_IN_PLACE,
    ...attributeCommands({ user, group }, sh`"$old"`),
    ...(/^\d/.test(mode ?? '') ? [] : [RESTORE_SPECIAL_BITS]),
    ...attributeCommands({ mode }, sh`"$old"`),
  ]);
}

// Where no directory can be made beside the file, the new content is put together in the temporary one.
const ELSEWHERE = sh`{ [ -f "$new" ] && [ -w "$new" ] && cd -P "\${TMPDIR:-/tmp}" && old=$path in_place=1; }`;

// A write in place clears setuid and setgid, and so does chown.
const RESTORE_SPECIAL_BITS = sh`[ "\${#mode}" -lt 4 ] || [ "\${mode#0}" != "$mode" ] || chmod "$mode" "$old" || exit 1`;

function enterParent(path: string): ShellCommand {
  return sh`start=$PWD path=${byteWord(path)}
cd -P "\${path%/*}/" || exit 1; [ "\${PWD%/}" = "\${path%/*}" ] || exit ${STALE}`;
}

function followAndEnterParent(path: string): ShellCommand {
  return sh`start=$PWD path=${pathWord(path)} hops=0
while cd -P "\${path%/*}/" || exit 1; path=\${PWD%/}/\${path##*/}; [ -L "$path" ]; do
  [ $((hops += 1)) -le 40 ] || { echo "$path leads into a loop of symbolic links." >&2; exit 1; }
  path=$(readlink -n "$path" && echo .) || exit 1; path=\${path%.}
  case $path in /*) ;; *) path=./$path ;; esac
done`;
}

/** Saves stdin as `$new` and checks it. Large content is hashed on the way; for small content, forks cost more. */
export function receive({ sha256, size }: Arrival): ShellCommand {
  // A failed tee spoils the hash, since a pipeline has only its last exit code.
  const save =
    size > LARGEST_UNSTREAMED
      ? sh`sum=$({ tee "$new" || echo failed; } | $sha256)`
      : sh`sum=; cat >"$new" && $sha256 <"$new" >.fig-sum && read -r sum <.fig-sum`;
  return sh`${save}
[ "\${sum%% *}" = ${sha256} ] || fail 'The content did not arrive whole, so nothing was changed.'`;
}

function produce(producer: ShellCommand, checksums: Checksums): ShellCommand {
  const checks = Object.entries(checksums).flatMap(([algorithm, sum]) => {
    if (!sum) return [];
    return sh`${chooseHasher(algorithm as Algorithm)}
sum=$($${sh.raw(algorithm)} <"$new") || exit 1; sum=\${sum%% *}
[ "$sum" = ${sum.toLowerCase()} ] || fail "Its ${algorithm} is $sum, not ${sum}, so nothing was changed."`;
  });
  return sh`${fromStart(producer)} >"$new" || exit 1
${sh.join(checks)}
if [ -f "$old" ] && cmp -s "$new" "$old"; then echo ${SAME_CONTENT}; exit 0; fi`;
}

// Owner, mode, ACL, extended attributes and SELinux label. GNU cp copies them all; BSD cp only along with the content.
const INHERIT = sh`mode= filled=; [ ! -s "$new" ] || filled=1
if [ -f "$old" ]; then
  if ${sh.raw(HAS_LINUX_STAT)}; then bsd=; set -- $(stat -c '%h %a %u:%g' "$old" "$new")
  else bsd=1; set -- $(stat -f '%l %Mp%03Lp %u:%g' "$old" "$new"); fi
  [ $# = 6 ] && [ ! -L "$old" ] || exit ${STALE}
  mode=$2; [ "$1" = 1 ] || in_place=1
  if [ "$3" != "$6" ] && ! chown "$3" "$new" 2>/dev/null; then in_place=1
  elif [ "$bsd" ]; then
    cp -RPp "$old" .fig-copy && [ ! -L .fig-copy ] && chmod u+w .fig-copy && cat "$new" >.fig-copy &&
      mv -f .fig-copy "$new" && chmod "$mode" "$new" || exit 1
  elif ! cp -P --attributes-only --preserve=all --no-preserve=timestamps "$old" "$new" 2>/dev/null; then
    { ! command -v getfattr || getfattr -h -d -m - -e hex "$old" | { read -r _ && echo '# file: .fig-copy' && cat; } >.fig-list
      [ ! -s .fig-list ] || { ln "$new" .fig-copy && setfattr --restore=.fig-list; rm -f .fig-copy; }
      ! command -v getfacl || getfacl "$old" | setfacl --set-file=- "$new"; } >/dev/null 2>&1
    [ ! -L "$new" ] && chmod "$mode" "$new" || exit 1
  fi
  [ ! -L "$new" ] || exit ${STALE}
  [ -z "$filled" ] || ${requireFilled(sh`"$new"`)}
fi`;

/** Fails if `cp --attributes-only` has emptied a new file, as it does in coreutils 8.6 to 8.16. */
export function requireFilled(file: ShellCommand): ShellCommand {
  return sh`[ -s ${file} ] || fail 'cp emptied the new content, so it was not used. This needs coreutils 8.17 or later.'`;
}

// The path travels in the environment, so that it is safe inside the command's own quotes too.
function runValidation(command: string): ShellCommand {
  const script = sh.raw(command.replace(/(['"]?)%s\1/g, '"$FIG_DEPLOY_FILE"'));
  return sh`${fromStart(sh`export FIG_DEPLOY_FILE="$work/\${path##*/}"; eval ${script.script}`)} </dev/null >&2 ||
  fail "validate refused the new content with exit code $?, so nothing was changed."`;
}

function fromStart(command: ShellCommand): ShellCommand {
  return sh`(cd "$start" 2>/dev/null || cd /
${command}
)`;
}

function keepBackup(name: string): ShellCommand {
  const copy = byteWord(`./${name}`);
  return sh`[ ! -f "$old" ] || { cp -RPp "$old" ${copy} && mv -f ${copy} "\${old%/*}/"; } || exit 1`;
}

// For a mount point, a file with other names, or one that we may write to but not replace. The copy is made by a
// process that outlives a lost connection or a killed shell, and that puts the old content back if the disk fills.
const WRITE_IN_PLACE = sh`true <>"$old" && cat "$old" >.fig-copy || exit 1
(
  trap '' HUP INT PIPE TERM
  mv .fig-copy ${RESCUE_COPY} || exit 1
  cat "$new" >"$old" && exec rm -f ${RESCUE_COPY}
  rm -f "$new"
  cat ${RESCUE_COPY} >"$old" || fail "$path is damaged. Its old content is in $work/${RESCUE_COPY}."
  rm -f ${RESCUE_COPY}; exit 1
) || exit 1`;
