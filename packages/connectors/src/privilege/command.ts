import { ArgumentError, type Identity } from '@fig-deploy/core';
import { portableCommandLine } from '../portable-quote.ts';

export type Escalation = Exclude<Identity, { method: 'login' }>;

/** The programs that may ask for a password. The others are told to fail rather than ask. */
export type Prompting = ReadonlySet<Escalation['method']>;

export const SUDO_PROMPT = 'fig-deploy-sudo-password:';

/** The steps from the login user to the identity, the first one first. */
export function escalations(identity: Identity): Escalation[] {
  if (identity.method === 'login') return [];
  return identity.method === 'su' ? [...escalations(identity.via), identity] : [identity];
}

/** Equal for identities that can share a shell. */
export function identityKey(identity: Identity): string {
  return JSON.stringify([wrapInIdentity([], identity, new Set()), escalations(identity).map((step) => step.password)]);
}

/** The command line that runs `command` as the identity. */
export function wrapInIdentity(command: string[], identity: Identity, prompting: Prompting): string[] {
  return escalations(identity).reduceRight((inner, step) => wrap(inner, step, prompting.has(step.method)), command);
}

function wrap(command: string[], step: Escalation, mayAsk: boolean): string[] {
  if (step.user !== undefined && !/^[^\0\n-][^\0\n]*$/.test(step.user)) {
    throw new ArgumentError(`${JSON.stringify(step.user)} is not a user name that ${step.method} can take.`);
  }
  const asUser = step.user === undefined ? [] : ['-u', step.user];
  switch (step.method) {
    case 'sudo':
      return [
        'sudo',
        '-H',
        ...(mayAsk ? ['-S', '-p', SUDO_PROMPT] : ['-n']),
        ...(step.login ? ['-i'] : []),
        ...(step.preserveEnv ? ['-E'] : []),
        ...asUser,
        '--',
        ...command,
      ];
    case 'doas':
      return ['doas', ...(mayAsk ? [] : ['-n']), ...asUser, '--', ...command];
    case 'su':
      return [
        'su',
        ...(step.login ? ['-l'] : []),
        ...(step.preserveEnv ? ['-m'] : []),
        ...(step.shell ? ['-s', step.shell] : []),
        step.user,
        '-c',
        `exec ${portableCommandLine(command)}`,
      ];
  }
}
