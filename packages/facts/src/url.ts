import { unescape as unescapeText } from 'node:querystring';
import { secret } from '@fig-deploy/core';

interface Source {
  /** Without the login. */
  readonly url: string;
  readonly login?: { readonly origin: string; readonly user: string; readonly password: string };
  /** The parts of the address that must not be shown. */
  readonly secrets: readonly string[];
}

// Forges take a token in the place of the user's name. Anything shorter is a name, whose password git has to find.
const SHORTEST_TOKEN = 20;

/** Takes the password or token out of an HTTP address. */
export function parseSource(src: string): Source {
  const [, scheme, user = '', password, server, path] =
    /^(https?:\/\/)([^/:]*)(?::([^/]*))?@([^/@]+)(.*)$/s.exec(src) ?? [];
  if (!scheme || (password === undefined && user.length < SHORTEST_TOKEN)) return { url: src, secrets: [] };
  const hidden = !password || password === 'x-oauth-basic' ? user : password;
  return {
    url: `${scheme}${server}${path}`,
    login: { origin: `${scheme}${server}`, user: unescapeText(user), password: unescapeText(password ?? '') },
    secrets: [hidden, unescapeText(hidden)],
  };
}

/** Has the password or token of each HTTP address in the text masked in all output. */
export function maskLogins(text: string): string {
  for (const url of text.match(/https?:\/\/\S+/g) ?? []) for (const hidden of parseSource(url).secrets) secret(hidden);
  return text;
}

export function isUrl(text: string): boolean {
  return /^(https?|ftp|file):\/\//i.test(text);
}

/** Text with the user name and password of any URL in it left out, for showing. */
export function withoutCredentials(text: string): string {
  return text.replace(/\/\/[^/\s]*@/g, '//');
}
