import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { PrivilegeError, secret, toError } from '@fig-deploy/core';
import { askOnce, type LoginContext } from '../answers.ts';
import type { Escalation } from './command.ts';

export const PASSWORD_VARIABLES = {
  sudo: 'FIG_DEPLOY_SUDO_PASSWORD',
  su: 'FIG_DEPLOY_SU_PASSWORD',
  doas: 'FIG_DEPLOY_DOAS_PASSWORD',
} as const;

/** Finds the passwords of one host, and remembers which of them it has rejected. */
export class Passwords {
  readonly #context: LoginContext;
  readonly #obtained = new Set<string>();
  readonly #rejected = new Set<string>();

  constructor(context: LoginContext) {
    this.#context = context;
  }

  /** Whether `get` would give a password without a question. */
  atHand(step: Escalation): boolean {
    return given(step) !== undefined || this.#obtained.has(this.#key(step));
  }

  async get(step: Escalation): Promise<string> {
    this.refuseIfRejected(step);
    const { method } = step;
    const password = given(step) ?? (await askOnce(this.#context, `password:${owner(step)}`, () => this.#ask(step)));
    if (password === undefined) {
      const lack = this.#context.knownAnswersOnly ? 'this run was given none' : 'there is no terminal to ask on';
      throw new PrivilegeError(
        `${method} needs a password, and ${lack}. ` +
          `Set ${method}Password in the host's data, or ${PASSWORD_VARIABLES[method]} in the environment.`,
      );
    }
    if (/[\r\n]/.test(secret(password))) throw new PrivilegeError(`The ${method} password has a line break in it.`);
    this.#obtained.add(this.#key(step));
    return password;
  }

  reject(step: Escalation): PrivilegeError {
    this.#rejected.add(this.#key(step));
    return rejection(step);
  }

  /** A second attempt could only bring the account closer to being locked. */
  refuseIfRejected(step: Escalation): void {
    if (this.#rejected.has(this.#key(step))) throw rejection(step);
  }

  #key(step: Escalation): string {
    return JSON.stringify([owner(step), given(step)]);
  }

  async #ask(step: Escalation): Promise<string | undefined> {
    const question = step.method === 'su' ? `Password of ${step.user}, for su: ` : `${step.method} password: `;
    const askpass = step.method === 'sudo' && process.env.SUDO_ASKPASS;
    if (!askpass) return this.#context.ask(question, { secret: true });
    try {
      const { stdout } = await promisify(execFile)(askpass, [question]);
      return stdout.replace(/\r?\n.*/s, '');
    } catch (error) {
      throw new PrivilegeError(`SUDO_ASKPASS gave no password: ${toError(error).message.trim()}`);
    }
  }
}

function given(step: Escalation): string | undefined {
  return step.password ?? (process.env[PASSWORD_VARIABLES[step.method]] || undefined);
}

// su wants the other user's password; sudo and doas want the login user's.
function owner(step: Escalation): string {
  return step.method === 'su' ? `su:${step.user}` : step.method;
}

function rejection({ method }: Escalation): PrivilegeError {
  return new PrivilegeError(
    `${method} rejected the password. It is not tried again on this host; check it, or set ${method}Password for this host.`,
  );
}
