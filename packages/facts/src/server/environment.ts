import { arg, fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { UserAccount } from './accounts.ts';

/** The name of the user that commands run as. */
export const User = fact({
  name: 'server.User',
  constant: true,
  command: () => sh`id -un 2>/dev/null || id -u`,
  process: ([name]): string => partsOf(name, /^(.+)$/, 'id').join(''),
});

/** A user's home directory, from the account database, or `null` if there is no such user. */
export const Home = fact({
  name: 'server.Home',
  args: {
    /** By default, the user that commands run as. */
    user: arg.name().optional(),
  },
  async derive({ user }, { host }): Promise<string | null> {
    const account = await host.getFact(UserAccount, { user: user ?? (await host.getFact(User)) });
    return account?.home ?? null;
  },
});

/** The `PATH` that commands run with. */
export const Path = fact({
  name: 'server.Path',
  constant: true,
  command: () => sh`printf '%s\n' "$PATH"`,
  process: ([path = '']): string => path,
});

/** The directory for temporary files: the first of `$TMPDIR`, `$TMP` and `$TEMP` that is writable, or else `/tmp`. */
export const TmpDir = fact({
  name: 'server.TmpDir',
  dependsOn: ['mounts'],
  command: () =>
    sh`for d in "$TMPDIR" "$TMP" "$TEMP" /tmp; do [ -d "$d" ] && [ -w "$d" ] && break; done; printf '%s\n' "$d"`,
  process: ([path = '']): string => path,
});
