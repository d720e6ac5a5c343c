import type { ConnectContext } from '@fig-deploy/core';
import { isPasswordPrompt, Questions } from '../questions.ts';
import type { Settings } from '../settings.ts';
import type { Responder } from './askpass.ts';

/**
 * Answers the questions of one `ssh` process, and of any that it starts. Without a password to give, it waits for
 * `giveUp` to end the process, since `ssh` takes any reply for an empty password and spends a login attempt on it.
 */
export function responder(settings: Settings, context: ConnectContext, giveUp: (reason: string) => unknown): Responder {
  const questions = new Questions(settings, context);
  const attempts = new Map<string, number>();
  const attempt = (what: string): number => {
    attempts.set(what, (attempts.get(what) ?? 0) + 1);
    return (attempts.get(what) ?? 0) - 1;
  };

  return async (prompt, kind) => {
    if (kind === 'notice') return void context.warn(prompt);
    const [, keyFile] = /^Enter passphrase for key '(.*)'/.exec(prompt) ?? [];
    if (keyFile) return questions.passphrase(keyFile, attempt(keyFile));
    if (!isPasswordPrompt(prompt) || !isForThisHost(prompt, settings)) {
      return questions.ask(prompt, !/\(yes\/no/.test(prompt));
    }
    const again = attempt('password') > 0;
    const password = again ? undefined : await questions.password();
    if (password === undefined) {
      await giveUp(again ? 'the password was rejected.' : 'no key was accepted, and there is no password to try.');
    }
    return password;
  };
}

// A ProxyCommand may be another ssh, logging in somewhere else.
function isForThisHost(prompt: string, settings: Settings): boolean {
  const account = `${settings.user}@${settings.get('hostkeyalias') ?? settings.hostname}`;
  return !settings.get('proxycommand') || prompt.startsWith(`${account}'s `) || prompt.startsWith(`(${account}) `);
}
