import { type Arg, arg } from '@fig-deploy/core';

/** A list of privileges in the server's own spelling. They are keywords, which cannot be quoted, so they are checked. */
export function privilegeNames(aliases: Readonly<Record<string, string>>): Arg<string | readonly string[], string[]> {
  const name = arg
    .string()
    .check(
      (text) => /^[a-z_]+( [a-z_]+)*$/i.test(text) && !/\b(on|to|from)\b/i.test(text),
      "must be the name of one privilege, such as 'SELECT'",
    )
    .transform((text) => text.toUpperCase().replace(/^ALL PRIVILEGES$/, 'ALL'))
    .transform((text) => aliases[text] ?? text);
  return arg.list(name);
}
