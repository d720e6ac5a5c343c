import { escapeRegExp } from '@fig-deploy/core';

/** OpenSSH's pattern lists: `*` and `?` are wildcards, and a match with a `!` pattern overrules the rest. */
export function patternMatcher(patterns: readonly string[]): (name: string) => boolean {
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!')).map(compile);
  const unwanted = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => compile(pattern.slice(1)));
  return (name) => wanted.some((matches) => matches(name)) && !unwanted.some((matches) => matches(name));
}

function compile(pattern: string): (name: string) => boolean {
  if (!/[*?]/.test(pattern)) return (name) => name === pattern;
  const source = escapeRegExp(pattern)
    .replace(/(\\\*)+/g, '.*')
    .replaceAll('\\?', '.');
  const expression = new RegExp(`^${source}$`, 's');
  return (name) => expression.test(name);
}
