import { ConnectionError } from '@fig-deploy/core';
import { descriptorAdvice } from '../descriptors.ts';
import { formatAddress } from './address.ts';
import type { Settings } from './settings.ts';

export type Stage = 'connection' | 'handshake' | 'host key' | 'authentication' | 'session';

/**
 * - `busy`: the server said that it takes no connection for the moment.
 * - `dropped`: it hung up without a word, as older servers do for the same reason.
 * - `unsupported`: OpenSSH may succeed where ssh2 has not.
 */
export type Prospect = 'busy' | 'dropped' | 'unsupported';

export class SshError extends ConnectionError {
  readonly stage: Stage;
  readonly prospect: Prospect | undefined;

  constructor(stage: Stage, settings: Settings, reason: string, prospect?: Prospect) {
    const role = settings.destination.jumpFor.length > 0 ? 'the jump host ' : '';
    const check = stage === 'host key' ? 'host key check' : stage;
    super(`SSH ${check} failed for ${role}${settings.user}@${formatAddress(settings)}: ${reason}`);
    this.name = 'ConnectionError';
    this.stage = stage;
    this.prospect = prospect;
  }

  /** Whether the same attempt could succeed later. */
  get transient(): boolean {
    return (this.stage === 'connection' || this.stage === 'handshake') && this.prospect !== 'unsupported';
  }
}

const SOCKET_ERRORS: Record<string, string> = {
  ENOTFOUND: 'the name does not resolve. Check its spelling, or set ssh_hostname.',
  EAI_AGAIN: 'the name could not be looked up. Check its spelling and the DNS of this machine.',
  ECONNREFUSED: 'connection refused. Check ssh_port, and that an SSH server is running.',
  EHOSTUNREACH: 'no route to the host. Check that it is up, or set a ProxyJump.',
  ENETUNREACH: 'no route to its network. Check the VPN, or set a ProxyJump.',
};

export function describeSocketError(error: NodeJS.ErrnoException): string {
  return SOCKET_ERRORS[error.code ?? ''] ?? (descriptorAdvice(error).trim() || `${error.message || error.code}.`);
}

/** For a server that has hung up before its greeting, having said `said`. */
export function earlyHangUp(settings: Settings, said: string): SshError {
  if (said.includes('MaxStartups')) {
    const reason = 'too many connections are starting at once. Raise MaxStartups on the server, or lower --parallel.';
    return new SshError('connection', settings, reason, 'busy');
  }
  // Since version 9.8, OpenSSH does not say which of the two it is.
  if (said.includes('Not allowed at this time')) {
    const reason =
      'the server turns this machine away for the moment. Either too many connections are starting at once ' +
      '(raise its MaxStartups, or lower --parallel), or it penalises failed logins from here (PerSourcePenalties).';
    return new SshError('connection', settings, reason, 'busy');
  }
  const detail = said.trim() ? `: ${said.trim()}` : '. Check that the port is an SSH server that admits this machine.';
  // A ProxyCommand that has given a reason of its own would only give it again.
  const unexplained = said
    .split('\n')
    .every((line) => /^\s*$|exchange_identification|Connection (closed|reset)/.test(line));
  const reason = `it was closed before the SSH greeting${detail}`;
  return new SshError('connection', settings, reason, unexplained ? 'dropped' : undefined);
}
