import { createHash } from 'node:crypto';
import { FactError, OperationError } from '../errors.ts';
import { type Machine, settingsOf } from '../machines/machine.ts';
import type { Settings } from '../model/arguments/global.ts';
import { identityOf, LOGIN } from '../model/arguments/identity.ts';
import { type ShellCommand, sh } from '../model/commands/shell.ts';
import { fact } from '../model/facts/fact.ts';
import type { Call } from '../model/operations/call.ts';
import { inScope } from '../model/scope.ts';

const VERSION = 1;

// The machine's id is in each file's name because several hosts may share one home folder.
const LOCATE = sh`dir=\${XDG_STATE_HOME:-$HOME/.local/state}/fig-deploy
id=; { read -r id </etc/machine-id; } 2>/dev/null; notes=$dir/pending-$id`;

// For root, reached through sudo or doas. The login user's XDG_STATE_HOME does not get there.
const AS_LOGIN_USER = sh`login=\${SUDO_USER:-\${DOAS_USER-}}
case $login in '' | *[!A-Za-z0-9._-]*) ;; *) eval "HOME=~$login" ;; esac`;

/** A handler that an earlier run notified on a host and did not finish. */
export interface Note {
  readonly handler: string;
  readonly path: string;
}

/** A note that is damaged, or of a later version. */
export class UnreadableNote extends FactError {}

const PendingHandlers = fact({
  name: 'handlers.Pending',
  command: ({ asRoot }: { asRoot: boolean }) => sh`${asRoot ? AS_LOGIN_USER : []}
${LOCATE}
for note in "$notes"-*.json; do
  [ -f "$note" ] && [ -s "$note" ] ${asRoot ? sh`&& [ ! -L "$note" ]` : []} || continue
  printf '%s\0' "$note"; cat -- "$note" || exit; printf '\0'
done`,
  process: (_, { stdout }) =>
    [...stdout.toString().matchAll(/([^\0]*)\0([^\0]*)\0/g)].map(([, path = '', text = '']) => parseNote(path, text)),
});

export function readNotes({ host }: Machine, settings: Settings = {}): Promise<Note[]> {
  const asRoot = identityOf(settings) !== LOGIN;
  const reader = { host, settings, tolerance: 'any', within: 'fact' } as const;
  return inScope({ reader }, () => host.getFact(PendingHandlers, { asRoot }));
}

/** The same, but as root where every call runs as root, since a shell of the login user's would cost a request. */
export function glanceAtNotes(machine: Machine, calls: readonly Call[]): Promise<Note[]> {
  const own = calls.filter(({ target }) => target === machine.host).map(settingsOf);
  const isRoot = (settings: Settings): boolean => {
    const identity = identityOf(settings);
    return (identity.method === 'sudo' || identity.method === 'doas') && (identity.user ?? 'root') === 'root';
  };
  const root = own.some((settings) => identityOf(settings) === LOGIN) ? undefined : own.find(isRoot);
  return readNotes(machine, root && { ...root, chdir: undefined });
}

/** `made` lists the folders that were created for the notes, so that they can be removed with the last one. */
export function writeNote(host: Machine, handler: string): Promise<void> {
  const note = JSON.stringify({ version: VERSION, handler });
  const command = sh`${LOCATE}
umask 077; top=; up=$dir
while [ -n "$up" ] && [ ! -d "$up" ] && [ "$up" != "$top" ]; do top=$up; up=\${up%/*}; done
[ -z "$top" ] || { mkdir -p -- "$dir" && printf '%s\n' "$top" >"$dir/made"; } || exit
note=$notes-${fileId(handler)}.json
printf '%s\n' ${note} >"$note" || { rm -f -- "$note"; exit 1; }`;
  return runAsLoginUser(host, command, `Could not note the handler "${handler}" as pending, so nothing was changed`);
}

export function clearNote(host: Machine, handler: string): Promise<void> {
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

function parseNote(path: string, text: string): Note {
  let note: { version?: unknown; handler?: unknown } | null = null;
  try {
    note = JSON.parse(text);
  } catch {
    // Reported below, without quoting a file that root may have read.
  }
  if (note?.version === VERSION && typeof note.handler === 'string') return { handler: note.handler, path };
  throw new UnreadableNote(
    typeof note?.version === 'number' && note.version !== VERSION
      ? `A pending handler is noted in ${path} in format ${note.version}; this fig-deploy reads ${VERSION}. Upgrade fig-deploy.`
      : `The note of a pending handler, ${path}, is damaged. Restart whatever may be due, then remove it.`,
  );
}

// The login user is the one identity that stays the same whatever sudo settings the next run has.
async function runAsLoginUser(host: Machine, { script }: ShellCommand, failure: string): Promise<void> {
  const [result] = await (await host.connect()).run([{ script, identity: LOGIN, maxOutput: 4096 }]);
  if (result?.status === 'broken') throw result.error;
  if (result?.status === 'exited' && result.exitCode === 0) return;
  const detail = result && 'stderr' in result ? result.stderr.toString().trim() : '';
  throw new OperationError(
    `${failure}: ${detail}. The connecting user needs a home, or an XDG_STATE_HOME, that it can write to.`,
  );
}
