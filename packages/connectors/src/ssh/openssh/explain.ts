import { existsSync } from 'node:fs';
import { ConnectionError } from '@fig-deploy/core';
import { earlyHangUp, SshError } from '../failure.ts';
import type { Settings } from '../settings.ts';
import { messageLines } from './greeting.ts';

/** There is no `ssh` on this machine. */
export class NoOpenSshError extends ConnectionError {}

/** Turns what a failed `ssh` has printed into an error that names the stage. */
export function explainOpenSsh(stderr: string, settings: Settings): ConnectionError {
  if (/\bssh: (command )?not found/.test(stderr)) {
    return new NoOpenSshError('This host needs the OpenSSH client, and this machine has no ssh command. Install it.');
  }
  const lines = messageLines(stderr).filter((line) => !/^@+$|^Warning: Permanently added/.test(line));
  const said = lines.map((line) => line.replace(/^@\s+|\s+@$/g, '').trim()).join(' ') || 'ssh ended without a message.';
  if (/Host key verification failed|REVOKED HOST KEY|revoked by file/.test(said))
    return new SshError('host key', settings, said);
  if (/Permission denied \(|Too many authentication failures/.test(said)) return authenticationFailure(said, settings);
  if (/exchange_identification|^Connection (closed|reset) by/.test(said))
    return earlyHangUp(settings, lines.join('\n'));
  return new SshError(/Unable to negotiate/.test(said) ? 'handshake' : 'connection', settings, said);
}

export function authenticationFailure(reason: string, settings: Settings): SshError {
  const keys = [...settings.identityFiles.filter(existsSync), ...(settings.agentSocket ? ["the agent's keys"] : [])];
  const tried = keys.length > 0 ? `ssh had ${keys.join(', ')}.` : 'ssh had no key.';
  return new SshError('authentication', settings, `${reason} ${tried} Check ssh_user, and ssh_key or ssh_password.`);
}
