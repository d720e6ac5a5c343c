import type { Identity } from '@fig-deploy/core';
import type { Channel } from './channel.ts';
import { printFrame } from './frames.ts';

// Where printf is not built in (OpenBSD, mksh), its arguments would show in the process list.
const PUT = `if PATH=/dev/null printf ''; then _fig_put() { printf %b "$1"; }
elif PATH=/dev/null print -n; then _fig_put() { print -n -- "$1"; }
else _fig_put() { printf %b "$1"; }; fi`;

// A /proc that belongs to another PID namespace is worse than none.
const PID = `_fig_proc=
read -r _fig_p _fig_x </proc/self/stat && [ "$_fig_p" = $$ ] && _fig_proc=1
_fig_start() {
  if [ "$_fig_proc" ]; then read -r _fig_p _fig_x </proc/self/stat; else _fig_p=$(exec sh -c 'echo $PPID'); fi
  _fig_tell "$1 start $_fig_p $$"
}`;

// Looks, without starting a process, at each process started since the last look: does it hold our output?
// Where that cannot be seen, it goes by the guess in $1. After many processes, or when their ids have wrapped
// round, listing those that exist is cheaper than counting.
const LEFT_BEHIND = `_fig_newest() {
  _fig_new=0
  [ "$_fig_proc" ] && read -r _fig_x _fig_x _fig_x _fig_x _fig_new </proc/loadavg
}
_fig_holds() {
  [ -d /proc/$1 ] && [ $1 != $$ ] || return 1
  [ "$2" ] && [ ! -e /proc/$1/cwd ] && return 0
  for _fig_x in /proc/$1/fd/1 /proc/$1/fd/2; do
    [ $_fig_x -ef /proc/$$/fd/1 ] || [ $_fig_x -ef /proc/$$/fd/9 ] && return 0
  done
  return 1
}
_fig_left() {
  _fig_newest
  [ "$_fig_new" = "$_fig_seen" ] && { [ "$1" ]; return; }
  while [ "$_fig_new" != "$_fig_seen" ]; do
    [ "$_fig_new" -gt 0 ] || return 0
    if [ $((_fig_new < _fig_seen || _fig_new > _fig_seen + 500)) = 1 ]; then
      for _fig_p in /proc/[1-9]*; do
        _fig_p=\${_fig_p#/proc/}
        [ $(((_fig_p > _fig_seen) + (_fig_p <= _fig_new) + (_fig_new < _fig_seen))) = 2 ] || continue
        _fig_holds $_fig_p "$1" && return 0
      done
      _fig_seen=$_fig_new
    fi
    while [ "$_fig_seen" -lt "$_fig_new" ]; do
      _fig_seen=$((_fig_seen + 1))
      _fig_holds $_fig_seen "$1" && return 0
    done
    _fig_newest
  done
  return 1
}`;

const REQUEST = `_fig_begin() { _fig_ok=1; _fig_newest; _fig_seen=$_fig_new; }
_fig_end() {
  case " \${3:-$2} " in *" $2 "*) ;; *) _fig_ok= ;; esac
  if _fig_left "$4"; then _fig_frame "$1 exit $2 last"; read -r _fig_x; exit; fi
  _fig_frame "$1 exit $2"
}`;

// The launcher puts `C:` in front, so that sudo and its like speak English.
const LANGUAGE = 'case ${LANGUAGE-} in C:) unset LANGUAGE ;; C:*) LANGUAGE=${LANGUAGE#C:} ;; esac';

const OWN_HOME = `_fig_x=$(id -un); case $_fig_x in *[!A-Za-z0-9._-]* | '') ;; *) eval "_fig_x=~$_fig_x" ;; esac
case $_fig_x in /*) export HOME="$_fig_x" ;; esac`;

// sudo adds 022 to the caller's umask, which is 002 on newer systems. Before version 0.2.7, sudo-rs does not, and root's
// new files would be writable by their group.
const SUDO_UMASK = `case $(umask) in *[2367][2367]) ;; *)
  case $(sudo --version 2>&1 </dev/null) in 'sudo-rs 0.2.'[0-6] | 'sudo-rs 0.2.'[0-6][!0-9]*) umask go-w ;; esac ;;
esac`;

/** What a new shell reads before its first request. Descriptor 9 is the real stderr; the shell's own is silenced. */
export function prelude({ nonce, streams }: Channel, identity: Identity): string {
  const terminal = streams.length === 1;
  const frame = `${printFrame(nonce, '%s')} "$1"`;
  const keepsCallersHome = identity.method === 'su' && identity.preserveEnv;
  return `${[
    terminal ? 'exec >&9' : 'exec 9>&2 2>/dev/null',
    `_fig_tell() { ${frame}; }`,
    `_fig_frame() { ${frame}; ${terminal ? '' : `${frame} >&9; `}}`,
    PUT,
    PID,
    LEFT_BEHIND,
    REQUEST,
    LANGUAGE,
    ...(identity.method === 'sudo' ? [SUDO_UMASK] : []),
    keepsCallersHome ? OWN_HOME : `if [ -z "\${HOME-}" ]; then ${OWN_HOME}; fi`,
  ].join('\n')}\n`;
}
