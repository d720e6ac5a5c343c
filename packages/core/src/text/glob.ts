import { ArgumentError } from '../errors.ts';
import { escapeRegExp } from './secret.ts';

type Matcher = (text: string) => boolean;

const TOKEN = /\*+|./gsu;
const TOKEN_OR_SET = /\[(!?)(\]?[^\]]*)\]|\*+|./gsu;

/** Matches whole names, where `*` is any text and `?` any character. Names are not paths: `/` is not special. */
export function nameMatcher(glob: string): Matcher {
  return /[*?]/.test(glob) ? compile(glob, TOKEN, 'su') : (name) => name === glob;
}

/** The same with a shell's `[...]` too, as in `find -path`. */
export function fnmatch(pattern: string, ignoreCase = false): Matcher {
  try {
    return compile(pattern, TOKEN_OR_SET, ignoreCase ? 'isu' : 'su');
  } catch {
    throw new ArgumentError(`${pattern} is not a valid pattern. Write a literal [ as [[].`);
  }
}

/** OpenSSH's pattern lists, in which a match with a `!` pattern overrules the rest. */
export function patternMatcher(patterns: readonly string[]): Matcher {
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!')).map(nameMatcher);
  const unwanted = patterns.flatMap((pattern) => (pattern.startsWith('!') ? nameMatcher(pattern.slice(1)) : []));
  return (name) => wanted.some((matches) => matches(name)) && !unwanted.some((matches) => matches(name));
}

function compile(pattern: string, tokens: RegExp, flags: string): Matcher {
  const betweenStars = [''];
  for (const [token, not, members] of pattern.matchAll(tokens)) {
    if (token.startsWith('*')) betweenStars.push('');
    else if (members) betweenStars.push(`${betweenStars.pop()}[${not && '^'}${members.replace(/[\\\][^]/g, '\\$&')}]`);
    else betweenStars.push(betweenStars.pop() + (token === '?' ? '.' : escapeRegExp(token)));
  }
  const [first, ...rest] = betweenStars;
  // A middle part's first place is always right, and a lookahead is never tried again: each star would multiply the work.
  const parts = rest.map((part, at) => (at === rest.length - 1 ? `.*${part}` : `(?=(.*?${part}))(?:\\${at + 1})`));
  const expression = new RegExp(`^${first}${parts.join('')}$`, flags);
  return (text) => expression.test(text);
}
