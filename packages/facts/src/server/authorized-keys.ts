import { posix } from 'node:path';
import { arg, fact } from '@fig-deploy/core';
import { FindInFile } from '../files/contents.ts';
import { pathArg } from '../files/path.ts';
import { UserAccount } from './accounts.ts';

/** The lines of a user's `authorized_keys`, without blank ones and comments. Empty if there is no such user or file. */
export const AuthorizedKeys = fact({
  name: 'server.AuthorizedKeys',
  args: {
    /** The user. */
    user: arg.name(),
    /** The file; by default `.ssh/authorized_keys` in the home that the account really has. */
    path: pathArg().optional(),
  },
  async derive({ user, path }, { host }): Promise<string[]> {
    const home = path ? undefined : (await host.getFact(UserAccount, { user }))?.home;
    const file = path ?? (home && posix.join(home, '.ssh/authorized_keys'));
    const lines = file ? await host.getFact(FindInFile, { path: file, pattern: /^\s*[^#\s]/ }) : null;
    return (lines ?? []).map((line) => line.trim());
  },
});
