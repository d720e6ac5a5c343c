import { ArgumentError, type Identity } from '@fig-deploy/core';
import { portableCommandLine } from '../portable-quote.ts';
import { SUDO_NAMING_VARIABLES } from './environment.ts';

export type Escalation = Exclude<Identity, { method: 'login' }>;

/** The programs that may ask for a password. The others are told to fail rather than ask. */
export type Prompting = ReadonlySet<Escalation['method']>;

/** How to call sudo and its like on one host. */
export interface Manner {
  readonly prompting: Prompting;
  /** Give sudo the names of the variables to keep, in place of `-E`. */
  readonly nameVariables?: boolean;
  /** This su has no option that chooses a shell. */
  readonly bsdSu?: boolean;
}

export const SUDO_PROMPT = 'fig-deploy-sudo-password:';

/** The steps from the login user to the identity, the first one first. */
export function escalations(identity: Identity): Escalation[] {
  if (identity.method === 'login') return [];
  return identity.method === 'su' ? [...escalations(identity.via), identity] : [identity];
}

/** Equal for identities that can share a shell. */
export function identityKey(identity: Identity): string {
  return JSON.stringify([
    wrapInIdentity([], identity, { prompting: new Set() }),
    escalations(identity).map((step) => step.password),
  ]);
}

/** The command line that runs `command` as the identity. */
export function wrapInIdentity(command: string[], identity: Identity, manner: Manner): string[] {
  return escalations(identity).reduceRight((inner, step) => wrap(inner, step, manner), command);
}

function wrap(command: string[], step: Escalation, manner: Manner): string[] {
  if (step.user !== undefined && !/^[^\0\n-][^\0\n]*$/.test(step.user)) {
    throw new ArgumentError(`${JSON.stringify(step.user)} is not a user name that ${step.method} can take.`);
  }
  const mayAsk = manner.prompting.has(step.method);
  const asUser = step.user === undefined ? [] : ['-u', step.user];
  switch (step.method) {
    case 'sudo':
      return [
        ...(step.preserveEnv && manner.nameVariables ? SUDO_NAMING_VARIABLES : ['sudo']),
        '-H',
        ...(mayAsk ? ['-S', '-p', SUDO_PROMPT] : ['-n']),
        ...(step.login ? ['-i'] : []),
        ...(step.preserveEnv && !manner.nameVariables ? ['-E'] : []),
        ...asUser,
        '--',
        ...command,
      ];
    case 'doas':
      return ['doas', ...(mayAsk ? [] : ['-n']), ...asUser, '--', ...command];
    case 'su':
      return su(command, step, manner);
  }
}

function su(
  command: string[],
  { user, login, preserveEnv, shell }: Extract<Escalation, { method: 'su' }>,
  { bsdSu }: Manner,
): string[] {
  const run = (options: string[], words: string[]): string[] => [
    'su',
    ...options,
    user,
    '-c',
    `exec ${portableCommandLine(words)}`,
  ];
  // Given both, util-linux drops -m and the BSDs drop -l.
  const options = login ? ['-l'] : preserveEnv ? ['-m'] : [];
  if (!shell) return run(options, command);
  if (!bsdSu) return run([...options, '-s', shell], command);
  if (login || preserveEnv) return run(options, command);
  // -m passes over the account's shell too, but leaves the caller's name. A session fills in an empty HOME.
  return run(['-m'], ['env', 'HOME=', `USER=${user}`, `LOGNAME=${user}`, `SHELL=${shell}`, ...command]);
}
