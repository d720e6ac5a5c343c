import { ArgumentError, escapeRegExp } from '@fig-deploy/core';

/** Matches whole texts against a shell pattern with `*`, `?` and `[...]`. As in `find -path`, `/` is not special. */
export function fnmatch(pattern: string, ignoreCase = false): (text: string) => boolean {
  const source = pattern.replace(/\[(!?)(\]?[^\]]*)\]|\*+|./gsu, (token, not?: string, members?: string) => {
    if (members) return `[${not && '^'}${members.replace(/[\\\][^]/g, '\\$&')}]`;
    return token.startsWith('*') ? '.*' : token === '?' ? '.' : escapeRegExp(token);
  });
  try {
    const expression = new RegExp(`^${source}$`, ignoreCase ? 'isu' : 'su');
    return (text) => expression.test(text);
  } catch {
    throw new ArgumentError(`${pattern} is not a valid pattern. Write a literal [ as [[].`);
  }
}
