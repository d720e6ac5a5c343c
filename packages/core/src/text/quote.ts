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
