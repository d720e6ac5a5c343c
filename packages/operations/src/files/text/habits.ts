import { escapeRegExp, maskSecrets } from '@fig-deploy/core';

// pyinfra, Ansible and sed take a string for a pattern, and `\1` for a group. Here both are literal, which cannot be an
// error, so each function gives a warning where the literal meaning is unlikely to be the intended one.

const PATTERN_SYNTAX = /^\^|\$$|\.[*+]|\\[sdwb.]|\][*+]|\(.*\|.*\)/;

/** For a string that was not found in `lines`, and looks like a pattern. `sure`: it is not also text to be written. */
export function patternWarning(
  argument: string,
  text: string,
  lines: readonly string[],
  sure = true,
): string | undefined {
  const pattern = PATTERN_SYNTAX.test(text) ? compiled(text) : undefined;
  if (!pattern) return undefined;
  const signs = [text.startsWith('^'), lines.some((line) => pattern.test(line))];
  if (!(sure ? signs.some(Boolean) : signs.every(Boolean))) return undefined;
  const written = maskSecrets(text).replace(/\\.|\//g, (part) => (part === '/' ? '\\/' : part));
  return `a string is literal text, and this one looks like a pattern. Write \`${argument}: /${written}/\`.`;
}

/** For a string that is to match a whole line, where none does. */
export function wholeLineWarning(argument: string, text: string, lines: readonly string[]): string | undefined {
  const asPattern = patternWarning(argument, text, lines);
  if (asPattern || text.trim() === '') return asPattern;
  const start = new RegExp(`^\\s*${escapeRegExp(text)}${/\w$/.test(text) ? '(?![\\w.-])' : ''}`);
  const word = /^[\w.-]+$/.test(text)
    ? new RegExp(`^(?!\\s*[#;]).*(?<![\\w.-])${escapeRegExp(text)}(?![\\w.-])`)
    : undefined;
  const starts = lines.some((line) => start.test(line));
  if (!starts && !lines.some((line) => word?.test(line))) return undefined;
  const written = maskSecrets(text).replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&') + (/\w$/.test(text) ? '\\b' : '');
  return `a string matches only a whole line, and this one is part of a line. To match that, write \`${argument}: /${starts ? '^\\s*' : ''}${written}/\`.`;
}

/** The first reference to one of a pattern's groups in a replacement, written with `sign`. */
export function groupReference(pattern: string | RegExp, replacement: string, sign: '\\' | '$'): string | undefined {
  const expression = typeof pattern === 'string' ? compiled(pattern) : pattern;
  const count = expression ? groupsOf(expression).length - 1 : 0;
  return replacement.match(/[\\$][1-9]/g)?.find((each) => each[0] === sign && Number(each[1]) <= count);
}

/** An empty match, which shows the numbers and the names of a pattern's groups. */
export function groupsOf({ source, flags }: RegExp): RegExpExecArray {
  return new RegExp(`${source}|`, flags).exec('') as RegExpExecArray;
}

function compiled(source: string): RegExp | undefined {
  try {
    return new RegExp(source);
  } catch {
    return undefined;
  }
}
