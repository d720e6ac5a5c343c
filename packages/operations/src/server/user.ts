import { arg, type Host, OperationError, operation, secret, sh } from '@fig-deploy/core';
import { AccountTools, GroupAccount, HasPassword, UserAccount } from '@fig-deploy/facts';
import { accountField, accountId, accountName } from './accounts/arguments.ts';
import { addUser, changeUser, removeUser, requireLocal, setPassword } from './accounts/user-changes.ts';

const absolutePath = accountField.check((path) => path.startsWith('/'), 'must be an absolute path');

/**
 * Adds, changes or removes a user, with their home directory and SSH keys. What is not given is left as it is.
 * A user that a directory service such as LDAP holds counts as present, and can be given local groups and keys.
 *
 * @example
 * server.user({ user: 'ada', shell: '/bin/bash', groups: ['sudo'], append: true });
 * server.user({ user: 'app', system: true, home: '/srv/app', shell: '/usr/sbin/nologin' });
 * @sampleOnly The commands for BusyBox's `adduser` and FreeBSD's `pw`, which no test host has.
 */
export const user = operation({
  name: 'server.user',
  args: {
    /** The user's name. */
    user: accountName,
    /** Whether the user should exist. Removing a user keeps their files. */
    present: arg.boolean().default(true),
    /** The home directory; `/home/<user>` for a new user. Changing it moves no files. */
    home: absolutePath.optional(),
    /** The login shell. */
    shell: absolutePath.optional(),
    /** The primary group, which must exist. By default a new user gets a group of their own name. */
    group: accountName.optional(),
    /** The secondary groups, which must exist. The user leaves all others, unless `append` is set. */
    groups: arg.list(accountName).optional(),
    /** Keep the user in the secondary groups that `groups` does not name. */
    append: arg.boolean().default(false),
    /** Create the home directory if it is missing. */
    ensureHome: arg.boolean().default(true),
    /** Fill a new user's home from the skeleton directory, `/etc/skel`. */
    createHome: arg.boolean().default(false),
    /** Give a new user a uid from the range for system accounts. */
    system: arg.boolean().default(false),
    /** The user's number. An existing user is renumbered. */
    uid: accountId.optional(),
    /** The comment (GECOS) field, usually a full name. */
    comment: accountField.optional(),
    /** Refuse a `uid` that another user has. */
    unique: arg.boolean().default(true),
    /** The password's hash, as `openssl passwd -6` prints it; `'*'` or `'!'` for none. It never appears in a command line. */
    password: arg
      .string()
      .transform((hash) => (/^[!*]*$/.test(hash) ? hash : secret(hash)))
      .optional(),
  },
  subject: ({ user }) => user,
  check({ password }) {
    if (password === undefined || /^([!*]+|[!*]*\$[^:\s]+\$[^:\s]+)$/.test(password)) return undefined;
    return "`password` must be a hash, as `openssl passwd -6` prints it, or '*' for none.";
  },
  async *plan({ user: name, present, append, ensureHome, password, ...given }, { host }) {
    const [account, tool] = await Promise.all([host.getFact(UserAccount, { user: name }), host.getFact(AccountTools)]);
    if (!present) return account ? yield removeUser(tool, account) : host.noop(`user ${name} does not exist`);

    const [group, named, hasPassword] = await Promise.all([
      given.group && groupName(host, given.group),
      given.groups && Promise.all(given.groups.map((other) => groupName(host, other))),
      password && host.getFact(HasPassword, { user: name, hash: password }),
    ]);
    const groups = named && [...new Set([...(append ? (account?.groups ?? []) : []), ...named])];
    const home = given.home ?? account?.home ?? `/home/${name}`;
    if (account) yield* changeUser(tool, account, { ...given, group, groups });
    else {
      const primary = group ?? (await host.getFact(GroupAccount, { group: name }))?.name;
      yield addUser(tool, name, { ...given, home, group: primary, groups });
      if (ensureHome)
        yield sh`[ -e ${home} ] || { mkdir -p ${home} && chown ${`${name}:${primary ?? name}`} ${home}; }`;
    }
    if (password && !hasPassword) yield setPassword(tool, account ? requireLocal(account).name : name, password);
  },
});

async function groupName(host: Host, key: string): Promise<string> {
  const group = await host.getFact(GroupAccount, { group: key });
  if (!group) throw new OperationError(`Group ${key} does not exist. Add it first, with server.group.`);
  return group.name;
}
