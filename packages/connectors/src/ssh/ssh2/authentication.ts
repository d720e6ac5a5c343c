import { toError } from '@fig-deploy/core';
import type { AnyAuthMethod, BaseAgent, ParsedKey, Prompt, SignCallback, SigningRequestOptions } from 'ssh2';
import { SshError } from '../failure.ts';
import { isPasswordPrompt, type Questions } from '../questions.ts';
import type { Settings } from '../settings.ts';
import type { Keyring, Signer } from './keyring.ts';
import type { Library } from './library.ts';

const OPTION_OF = {
  publickey: 'pubkeyauthentication',
  password: 'passwordauthentication',
  'keyboard-interactive': 'kbdinteractiveauthentication',
};

interface Options {
  readonly settings: Settings;
  readonly keyring: Keyring;
  readonly questions: Questions;
  readonly ssh2: Library;
  /** Whether OpenSSH will be tried if ssh2 fails for want of a feature. */
  readonly mayFallBack: boolean;
  /** Stops the clock while the user, or an agent that asks the user, is at work. */
  patiently<T>(work: Promise<T>): Promise<T>;
  abort(error: Error): void;
}

/** Chooses the next way of logging in, and explains a failure. A password is sent at most once. */
export class Authentication {
  /** Set for a host whose key has changed. */
  withholdSecrets = false;
  readonly #options: Options;
  readonly #signers: Signer[];
  readonly #tried: string[] = [];
  #offered: readonly string[] | undefined;
  // ssh2 does not pass on the server's list of methods after an agent's key, so `none` is used to ask for it.
  #offerIsStale = true;
  #passwordSent = false;
  #interactiveTried = false;

  constructor(options: Options) {
    this.#options = options;
    this.#signers = [...options.keyring.signers];
  }

  /** Throws when nothing is left to try. */
  async next(offered: readonly string[] | null): Promise<AnyAuthMethod> {
    const { settings, questions, patiently } = this.#options;
    const { user: username, destination } = settings;
    this.#offered = offered ?? undefined;

    // An agent with many keys could use up the server's attempts before a password from the inventory has its turn.
    const passwordFirst = destination.password !== undefined && !destination.key;
    const key = passwordFirst ? undefined : await this.#nextKey();
    if (key) return key;
    if (this.#offerIsStale) {
      this.#offerIsStale = false;
      return { type: 'none', username };
    }

    const leaveToOpenSsh = this.#options.mayFallBack && this.#openSshMayDoBetter() && !passwordFirst;
    if (!this.withholdSecrets && !leaveToOpenSsh) {
      const password = !this.#passwordSent && this.#allows('password') && (await patiently(questions.password()));
      if (password) return { type: 'password', username, password: this.#sending(password) };
      // Beside `password`, it would only ask for the same password again.
      if (
        !this.#interactiveTried &&
        this.#allows('keyboard-interactive') &&
        !(this.#passwordSent && this.#allows('password'))
      ) {
        this.#interactiveTried = true;
        return {
          type: 'keyboard-interactive',
          username,
          prompt: (_name, instructions, _language, prompts, finish) => {
            patiently(this.#answer(instructions, prompts)).then(finish, this.#options.abort);
          },
        };
      }
    }
    const lateKey = await this.#nextKey();
    if (lateKey) return lateKey;
    throw this.failure();
  }

  failure(serverSaid?: string): SshError {
    const { settings, keyring } = this.#options;
    const tooMany = /too many/i.test(serverSaid ?? '');
    const sentences = [
      this.#tried.length > 0 ? `tried ${this.#tried.join(', ')}.` : 'there was no key or password to try.',
      keyring.unusable.length > 0 && `Could not use ${keyring.unusable.join(', ')}.`,
      serverSaid
        ? `The server said: ${serverSaid}.`
        : this.#offered && `The server accepts ${this.#offered.join(', ')}.`,
      this.withholdSecrets && 'No password was sent, because the host key has changed.',
      tooMany
        ? 'Set ssh_key, or IdentitiesOnly in the SSH configuration.'
        : 'Check ssh_user, and ssh_key or ssh_password.',
    ];
    const prospect = this.#openSshMayDoBetter() && !this.#passwordSent && !this.withholdSecrets;
    return new SshError(
      'authentication',
      settings,
      sentences.filter(Boolean).join(' '),
      prospect ? 'unsupported' : undefined,
    );
  }

  #openSshMayDoBetter(): boolean {
    const { settings, keyring } = this.#options;
    const kerberos = this.#offered?.includes('gssapi-with-mic') && settings.enabled('gssapiauthentication');
    return keyring.unusable.length > 0 || kerberos === true;
  }

  #allows(method: keyof typeof OPTION_OF): boolean {
    const { settings } = this.#options;
    return (
      (this.#offered?.includes(method) ?? true) &&
      settings.enabled(OPTION_OF[method], true) &&
      (settings.get('preferredauthentications')?.split(',').includes(method) ?? true)
    );
  }

  // Every key is presented as an agent, the one form in which ssh2 lets signing wait for a passphrase.
  async #nextKey(): Promise<AnyAuthMethod | undefined> {
    const { settings, ssh2, patiently } = this.#options;
    const signer = this.#allows('publickey') && this.#signers.shift();
    if (!signer) return undefined;
    const position = this.#tried.push(signer.label) - 1;
    const note = (error: unknown): Error => {
      this.#tried[position] = `${signer.label} (${toError(error).message})`;
      return new Error(toError(error).message);
    };
    const agent = Object.assign(Object.create(ssh2.BaseAgent.prototype) as BaseAgent, {
      getIdentities: (done: (error?: Error, keys?: ParsedKey[]) => void): void => {
        patiently(signer.publicKey()).then(
          (key) => done(undefined, [key]),
          (error) => done(note(error)),
        );
      },
      sign: (_key: ParsedKey, data: Buffer, options: SigningRequestOptions, done: SignCallback): void => {
        // The server may want a second factor after this.
        this.#offerIsStale = true;
        patiently(signer.sign(data, options))
          .then(
            (signature) => done(undefined, signature),
            (error) => done(note(error)),
          )
          .catch(this.#options.abort);
      },
    });
    return { type: 'agent', username: settings.user, agent };
  }

  async #answer(instructions: string, prompts: readonly Prompt[]): Promise<string[]> {
    const { settings, questions } = this.#options;
    const answers: string[] = [];
    for (const { prompt, echo } of prompts) {
      const wantsPassword = !echo && isPasswordPrompt(prompt);
      const question = `${instructions ? `${instructions}\n` : ''}(${settings.user}@${settings.hostname}) ${prompt}`;
      const answer = wantsPassword ? await questions.password() : await questions.ask(question, !echo);
      if (answer === undefined) throw this.failure(`"${prompt.trim()}", and there is no terminal to ask on`);
      answers.push(wantsPassword ? this.#sending(answer) : answer);
      if (!wantsPassword) this.#tried.push(`the answer to "${prompt.trim()}"`);
    }
    return answers;
  }

  #sending(password: string): string {
    if (this.#passwordSent) throw this.failure();
    this.#passwordSent = true;
    this.#tried.push('a password');
    return password;
  }
}
