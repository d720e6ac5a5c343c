import { patternMatcher } from '@fig-deploy/core';
import type { Settings } from './settings.ts';

// Most systems configure ssh to send these, but what a deploy does should not depend on who runs it.
const LOCALE = /^(LANG|LANGUAGE|LC_\w+)$/;

/** The variables that SendEnv and SetEnv ask for. */
export function sessionEnvironment(settings: Settings): NodeJS.ProcessEnv {
  const wanted = patternMatcher(settings.all('sendenv'));
  const sent = Object.keys(process.env).filter((name) => wanted(name) && !LOCALE.test(name));
  return Object.fromEntries([
    ...sent.map((name) => [name, process.env[name]]),
    ...settings.all('setenv').map((pair) => pair.split(/=(.*)/s, 2)),
  ]);
}

/** Changes to the environment of `ssh` that keep it from sending the locale. */
export function withoutLocale(): Record<string, undefined> {
  return Object.fromEntries(Object.keys(process.env).flatMap((name) => (LOCALE.test(name) ? [[name, undefined]] : [])));
}
