import { createHash } from 'node:crypto';
import { LOGIN } from '../arguments/identity.ts';
import { type ShellCommand, sh } from '../commands/shell.ts';
import { inScope } from '../deploy/scope.ts';
import { FactError, OperationError } from '../errors.ts';
import { fact } from '../facts/fact.ts';
import type { HostRun } from './host-run.ts';

const VERSION = 1;

// The machine's id is in each file's name because several hosts may share one home folder.
const LOCATE = sh`dir=\${XDG_STATE_HOME:-$HOME/.local/state}/fig-deploy
id=; { read -r id </etc/machine-id; } 2>/dev/null; notes=$dir/pending-$id`;

const PendingHandlers = fact({
  name: 'handlers.Pending',
  command: () => sh`${LOCATE}
for note in "$notes"-*.json; do [ ! -s "$note" ] || cat -- "$note" || exit; done`,
  process: (lines) => lines.map(parseNote),
});

/** The handlers that an earlier run notified on this host and did not finish. */
export function readNotes(host: HostRun): Promise<string[]> {
  return inScope({ reader: { target: host, settings: {}, tolerance: 'any' } }, () =>
    host.host.getFact(PendingHandlers),
  );
}

/** `made` lists the folders that were created for the notes, so that they can be removed with the last one. */
export function writeNote(host: HostRun, handler: string): Promise<void> {
  const note = JSON.stringify({ version: VERSION, handler });
  const command = sh`${LOCATE}
umask 077; top=; up=$dir
while [ -n "$up" ] && [ ! -d "$up" ] && [ "$up" != "$top" ]; do top=$up; up=\${up%/*}; done
[ -z "$top" ] || { mkdir -p -- "$dir" && printf '%s\n' "$top" >"$dir/made"; } || exit
note=$notes-${fileId(handler)}.json
printf '%s\n' ${note} >"$note" || { rm -f -- "$note"; exit 1; }`;
  return runAsLoginUser(host, command, `Could not note the handler "${handler}" as pending, so nothing was changed`);
}

export function clearNote(host: HostRun, handler: string): Promise<void> {
  const command = sh`${LOCATE}
rm -f -- "$notes"-${fileId(handler)}.json || exit
set -- "$dir"/*
[ "$*" = "$dir/made" ] || exit 0
IFS= read -r top <"$dir/made"; rm -f -- "$dir/made"
while rmdir -- "$dir" 2>/dev/null && [ "$dir" != "\${top:-$dir}" ]; do dir=\${dir%/*}; done; exit 0`;
  return runAsLoginUser(host, command, `Could not note the handler "${handler}" as done`);
}

function fileId(handler: string): string {
  return createHash('sha256').update(handler).digest('hex').slice(0, 16);
}

function parseNote(line: string): string {
  const { version, handler } = JSON.parse(line) as { version?: unknown; handler?: unknown };
  if (version === VERSION && typeof handler === 'string') return handler;
  throw new FactError(
    `A pending handler is noted on the host in format ${version}; this fig-deploy reads ${VERSION}. Upgrade fig-deploy.`,
  );
}

// The login user is the one identity that stays the same whatever sudo settings the next run has.
async function runAsLoginUser(host: HostRun, { script }: ShellCommand, failure: string): Promise<void> {
  const [result] = await (await host.connect()).run([{ script, identity: LOGIN, maxOutput: 4096 }]);
  if (result?.status === 'broken') throw result.error;
  if (result?.status === 'exited' && result.exitCode === 0) return;
  const detail = result && 'stderr' in result ? result.stderr.toString().trim() : '';
  throw new OperationError(
    `${failure}: ${detail}. The connecting user needs a home, or an XDG_STATE_HOME, that it can write to.`,
  );
}
