import { type ConnectContext, secret } from '@fig-deploy/core';
import { askOnce } from '../answers.ts';
import type { Settings } from './settings.ts';

/** The secrets that logging in to one host may need. Each comes from the host's data, or is asked for once a run. */
export class Questions {
  readonly #settings: Settings;
  readonly #context: ConnectContext;

  constructor(settings: Settings, context: ConnectContext) {
    this.#settings = settings;
    this.#context = context;
  }

  async password(): Promise<string | undefined> {
    const { user, hostname, destination } = this.#settings;
    // A jump host is never given the password that was typed for the hosts behind it.
    const account = destination.jumpFor.length > 0 ? `${user}@${hostname}` : user;
    return destination.password ?? this.#once(`SSH password of ${account}: `);
  }

  async passphrase(file: string, attempt: number): Promise<string | undefined> {
    const given = this.#settings.destination.keyPassword;
    if (given !== undefined) return attempt === 0 ? given : undefined;
    if (attempt > 2) return undefined;
    return this.#once(`${attempt > 0 ? 'That was wrong. ' : ''}Passphrase of ${file}: `, attempt);
  }

  /** For what differs each time, such as a one-time code. */
  async ask(question: string, hidden: boolean): Promise<string | undefined> {
    if (this.#settings.enabled('batchmode')) return undefined;
    return this.#context.ask(question, { secret: hidden });
  }

  async #once(question: string, attempt = 0): Promise<string | undefined> {
    if (this.#settings.enabled('batchmode')) return undefined;
    const answer = await askOnce(this.#context, `ssh:${attempt}:${question}`, () => this.ask(question, true));
    return answer && secret(answer);
  }
}

export function isPasswordPrompt(prompt: string): boolean {
  return /password[^:]*:\s*$/i.test(prompt) && !/one-time|otp|new password|current/i.test(prompt);
}
