import { type Identity, quote } from '@fig-deploy/core';
import { type Manner, wrapInIdentity } from '../privilege/command.ts';
import { printFrame } from './frames.ts';

/**
 * The text for `sh -c` that starts a session's shell. It reports `begin` before sudo and its like, `ready` after
 * them, and `gone` when the shell has ended. It never reads stdin itself, so that after a refusal no request can
 * run as the wrong user.
 */
export function launchScript(nonce: string, identity: Identity, manner: Manner, terminal: boolean): string {
  const frame = (word: string, argument = ''): string => {
    const print = printFrame(nonce, word) + argument;
    return terminal ? print : `${print}; ${print} >&2`;
  };
  // A shell whose output is not a terminal is not interactive: no prompt, no line editing, no history file.
  const shell = terminal ? 'sh 9>&1 >/dev/null 2>&1' : 'sh';
  const raw = terminal ? 'stty raw -echo; ' : '';
  const start = `${raw}${frame('ready')}`;
  const middle =
    identity.method === 'login' ? `${start}; ${shell}` : escalate(`${start}; exec ${shell}`, identity, manner);
  return `${terminal ? 'stty -echo -opost; ' : ''}${frame('begin %s', ' $$')}; ${middle}; ${frame('gone')}`;
}

function escalate(script: string, identity: Identity, manner: Manner): string {
  const line = (bsdSu: boolean): string =>
    `LANGUAGE=C:\${LANGUAGE-} ${wrapInIdentity(['sh', '-c', script], identity, { ...manner, bsdSu })
      .map(quote)
      .join(' ')}`;
  const [usual, bsd] = [line(false), line(true)];
  // Trying would not do: FreeBSD's su takes the shell for a user's name, and asks for that one's password.
  return usual === bsd ? usual : `case $(uname) in FreeBSD|DragonFly|NetBSD|Darwin) ${bsd} ;; *) ${usual} ;; esac`;
}
