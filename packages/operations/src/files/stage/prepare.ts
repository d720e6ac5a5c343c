import { posix } from 'node:path';
import { printfWord, type ShellCommand, sh } from '@fig-deploy/core';
import { chmod, chown, enter } from '../change/attributes.ts';
import { inBatches } from '../tree/batches.ts';
import { openWorkspace } from '../write/workspace.ts';
import type { Placed } from './item.ts';

// An owner is wanted by name or by number.
const DEFINE_IS = sh`is() {
  IFS=/ read -r mode uid user gid group && [ "$mode" = "$1" ] &&
    { [ "$user" = "$2" ] || [ "$uid" = "$2" ]; } && { [ "$group" = "$3" ] || [ "$gid" = "$3" ]; } || exit 1
}`;

/**
 * Makes the items in a workspace in `anchor`, checks each one's content, owner and mode, and prints the workspace's name.
 * If anything is not as predicted, it fails and leaves nothing. There is no script where a local file cannot be read.
 */
export function prepareIn(anchor: string, items: readonly Placed[]): ShellCommand | undefined {
  const files = items.filter((item) => item.type === 'file');
  const directories = items.filter((item) => item.type === 'directory');
  const writes = writesFor(files);
  const inNewDirectory = items.some(({ path }) => posix.dirname(path) !== anchor);
  const owned = items.filter(({ user, group }) => user || group);
  const moded = items.filter(({ mode }) => mode);
  const sums = files.map(({ sha256, spot }) => `${sha256}  ${spot}`).join('\n');
  return (
    writes &&
    sh.join([
      // A printf that is not built in would show the content in the process list.
      sh`(PATH=/dev/null printf '') 2>/dev/null || exit 1`,
      // A label may depend on the name of a directory that is not there yet.
      ...(inNewDirectory ? [sh`[ ! -e /sys/fs/selinux/enforce ] || exit 1`] : []),
      enter(anchor),
      openWorkspace(),
      sh`mkdir ${[...new Set(items.map(({ spot }) => posix.dirname(spot)))]} ${spots(directories)} || exit`,
      ...writes,
      ...inBatches(owned, ({ user, group }) => `${user}:${group}`).map(
        (batch) => sh`${chown(batch[0])} ${spots(batch)} || exit`,
      ),
      ...inBatches(moded, ({ mode }) => mode ?? '').map(
        (batch) => sh`${chmod(batch[0].mode ?? '')} ${spots(batch)} || exit`,
      ),
      ...(files.length > 0 ? [sh`[ "$(sha256sum ${spots(files)})" = ${sums} ] || exit 1`] : []),
      DEFINE_IS,
      sh`stat -c %a/%u/%U/%g/%G ${spots(items)} | {
${sh.join(items.map(({ entry }) => sh`is ${entry.mode.replace(/^0+(?=.)/, '')} ${entry.user} ${entry.group}`))}
} || exit 1`,
      sh`printf '%s\n' "\${work##*/}" && trap - EXIT`,
    ])
  );
}

function writesFor(files: readonly (Placed & { type: 'file' })[]): ShellCommand[] | undefined {
  try {
    return files.map(({ content, spot }) => sh`printf %b ${sh.raw(printfWord(content.read()))} >${spot} || exit`);
  } catch {
    // Its own step will say why, in its turn.
    return undefined;
  }
}

function spots(items: readonly Placed[]): string[] {
  return items.map(({ spot }) => spot);
}
