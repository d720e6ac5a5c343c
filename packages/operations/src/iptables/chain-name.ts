import { arg } from '@fig-deploy/core';

export const chainName = arg
  .string()
  .check((name) => /^[^\s!-]\S{0,27}$/.test(name), 'must be at most 28 characters without spaces, such as INPUT');
