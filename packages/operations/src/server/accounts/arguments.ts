import { arg } from '@fig-deploy/core';

export const accountName = arg
  .name()
  .check((name) => /^[^-+:,/\p{Cc}][^:,/\p{Cc}]*$/u.test(name), 'must be a name without : , / or a leading - or +');

export const accountId = arg
  .union(
    arg.integer(),
    arg.string().check((text) => /^\d+$/.test(text), 'must be a number'),
  )
  .transform(Number)
  .check((id) => id >= 0 && id < 2 ** 32 - 1, 'must be from 0 to 4294967294');

/** A field of /etc/passwd. */
export const accountField = arg.string().check((text) => !/[:\p{Cc}]/u.test(text), 'must be one line without a colon');
