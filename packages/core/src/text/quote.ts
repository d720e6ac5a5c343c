import { ArgumentError } from '../errors.ts';

// No `=`: in command position `a=b` would be an assignment.
const PLAIN_WORD = /^[\w@%+:,./-]+$/;
const RESERVED = /^(case|coproc|do|done|elif|else|esac|fi|for|function|if|in|select|then|time|until|while)$/;

/** Quotes text as exactly one word of a POSIX shell. */
export function quote(text: string): string {
  if (text.includes('\0')) throw new ArgumentError('A NUL character cannot be part of a command.');
  if (PLAIN_WORD.test(text) && !RESERVED.test(text)) return text;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A directory as one word for `cd`, in which `~` and `~user` still mean a home. */
export function directoryWord(path: string): string {
  const [, user, rest = ''] = /^~([\w.-]*)(?:\/(.*))?$/s.exec(path) ?? [];
  if (user !== undefined) return `~${user}/${quote(rest)}`;
  // The `./` keeps CDPATH and a leading `-` from meaning anything.
  return quote(path.startsWith('/') ? path : `./${path}`);
}
