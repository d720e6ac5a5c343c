import { posix } from 'node:path';
import { type ShellCommand, sh } from '@fig-deploy/core';
import { byteWord, chooseHasher } from '@fig-deploy/facts';
import { STALE } from '../change/command.ts';
import { lock, refuseIfChanged, UNLOCK } from '../write/lock.ts';
import { PIN_WORKSPACE } from '../write/workspace.ts';
import type { Placed } from './item.ts';

// Whatever goes wrong, a commit says that the host has changed. The step is then planned again, and takes the usual way.

export function commitItem(item: Placed, workspace: string): ShellCommand {
  const { path } = item;
  const isThere = sh.raw(item.type === 'file' ? '-f' : '-d');
  const edit = item.type === 'file' && item.locked ? item : undefined;
  return sh.join([
    sh`${enterOrGiveUp(workspace)}; [ -O . ] || exit ${STALE}`,
    PIN_WORKSPACE,
    sh`new=$pinned/${item.spot} path=${byteWord(path)} old=${byteWord(`./${posix.basename(path)}`)}`,
    enterOrGiveUp(posix.dirname(path)),
    edit
      ? sh.join([
          chooseHasher('sha256'),
          sh`claim=; trap '${UNLOCK}' EXIT; trap 'exit 1' HUP INT PIPE TERM`,
          lock(path),
          refuseIfChanged(edit.replaces),
        ])
      : sh`[ ! -e "$old" ] || exit ${STALE}`,
    sh`[ ! -L "$old" ] && [ ${isThere} "$new" ] || exit ${STALE}`,
    // What was checked is what is in place once it has left the workspace. The exit code of mv adds nothing to that.
    sh`mv -f "$new" . 2>/dev/null; [ ! -e "$new" ] && [ ${isThere} "$old" ] || exit ${STALE}`,
  ]);
}

/** A link is made in one step anyway, and never over anything. */
export function commitLink(path: string, target: string): ShellCommand {
  const name = byteWord(`./${posix.basename(path)}`);
  return sh`${enterOrGiveUp(posix.dirname(path))}
[ ! -e ${name} ] && [ ! -L ${name} ] && ln -sn -- ${byteWord(target)} ${name} 2>/dev/null && [ -L ${name} ] || exit ${STALE}`;
}

function enterOrGiveUp(directory: string): ShellCommand {
  const word = byteWord(directory);
  return sh`cd -P ${word} 2>/dev/null && [ "$PWD" = ${word} ] || exit ${STALE}`;
}
