import { posix } from 'node:path';
import { type Machine, settingsOf } from '../machines/machine.ts';
import type { Settings } from '../model/arguments/global.ts';
import { identityOf, LOGIN } from '../model/arguments/identity.ts';
import { sh } from '../model/commands/shell.ts';
import type { Identity } from '../model/connection/connection.ts';
import { fact } from '../model/facts/fact.ts';
import type { Call } from '../model/operations/call.ts';
import { inScope } from '../model/scope.ts';

/** Sets `$dir`, a user's folder of state. `$id` goes in each name there, since several hosts may share one home. */
export const LOCATE = sh`dir=\${XDG_STATE_HOME:-$HOME/.local/state}/fig-deploy
id=; { read -r id </etc/machine-id; } 2>/dev/null; notes=$dir/pending-$id`;

/** Makes `$dir`. `made` names the first folder that this took, so that they can all go with the last thing in it. */
export const MAKE_FOLDER = sh`umask 077; top=; up=$dir
while [ -n "$up" ] && [ ! -d "$up" ] && [ "$up" != "$top" ]; do top=$up; up=\${up%/*}; done
[ -z "$top" ] || { mkdir -p -- "$dir" && printf '%s\n' "$top" >"$dir/made"; } || exit`;

/** Ends a script. */
export const TIDY_FOLDER = sh`set -- "$dir"/*
[ "$*" = "$dir/made" ] || exit 0
IFS= read -r top <"$dir/made"; rm -f -- "$dir/made"
while rmdir -- "$dir" 2>/dev/null && [ "$dir" != "\${top:-$dir}" ]; do dir=\${dir%/*}; done; exit 0`;

/** Where root's journals are. Every user can see that one is there, and none can put one there. */
export const ROOT_JOURNALS = '/var/lib/fig-deploy-transactions';

export function isRootJournal(path: string): boolean {
  return posix.dirname(path) === ROOT_JOURNALS;
}

// For root, reached through sudo or doas. The login user's XDG_STATE_HOME does not get there.
const AS_LOGIN_USER = sh`login=\${SUDO_USER:-\${DOAS_USER-}}
case $login in '' | *[!A-Za-z0-9._-]*) ;; *) eval "HOME=~$login" ;; esac`;

/** What earlier runs have left unfinished on a host. */
export interface Unfinished {
  readonly notes: readonly { readonly path: string; readonly text: string }[];
  /** `own`: it belongs to whoever looked. */
  readonly journals: readonly { readonly path: string; readonly own: boolean }[];
}

// Every run asks this, so it starts no process unless it finds something.
const LeftUnfinished = fact({
  name: 'handlers.Pending',
  command: ({ forLogin }: { forLogin: boolean }) => sh`${forLogin ? AS_LOGIN_USER : []}
${LOCATE}
for note in "$notes"-*.json; do
  [ -f "$note" ] && [ -s "$note" ] ${forLogin ? sh`&& [ ! -L "$note" ]` : []} || continue
  printf 'note\0%s\0' "$note"; cat -- "$note" || exit; printf '\0'
done
for journal in "$dir/transaction-$id"-* ${ROOT_JOURNALS}/transaction-*; do
  [ -d "$journal" ] || continue
  own=; [ ! -O "$journal" ] || own=own; printf 'journal\0%s\0%s\0' "$journal" "$own"
done`,
  process(_, { stdout }): Unfinished {
    const found = [...stdout.toString().matchAll(/(note|journal)\0([^\0]*)\0([^\0]*)\0/g)];
    const of = (wanted: string): { path: string; text: string }[] =>
      found.flatMap(([, kind, path = '', text = '']) => (kind === wanted ? { path, text } : []));
    return { notes: of('note'), journals: of('journal').map(({ path, text }) => ({ path, own: text === 'own' })) };
  },
});

/** Root looks in the login user's folder, and anybody else in their own. */
export function readUnfinished({ host }: Machine, settings: Settings): Promise<Unfinished> {
  const reader = { host, settings, tolerance: 'any', within: 'fact' } as const;
  return inScope({ reader }, () => host.getFact(LeftUnfinished, { forLogin: becomesRoot(identityOf(settings)) }));
}

/** Root's settings where every call runs as root, since a shell of the login user's would cost a request. */
export function settingsToGlance(machine: Machine, calls: readonly Call[]): Settings {
  const own = calls.filter(({ target }) => target === machine.host).map(settingsOf);
  if (own.some((settings) => identityOf(settings) === LOGIN)) return {};
  const root = own.find((settings) => !settings.suUser && becomesRoot(identityOf(settings)));
  return root ? { ...root, chdir: undefined } : {};
}

export function becomesRoot(identity: Identity): boolean {
  return identity.method !== 'login' && (identity.user ?? 'root') === 'root';
}
