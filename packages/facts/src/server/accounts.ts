import { arg, fact, type Host, sh, splitLines } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { accountAfter, accountEffects, type Group, groupAfter, type UserEntry } from './account-effects.ts';
import { type GroupEntry, type PasswdEntry, parseGroups, parsePasswd } from './account-entries.ts';

/** The family of programs that edits accounts: shadow's, FreeBSD's, or BusyBox's. */
export type AccountTool = 'useradd' | 'pw' | 'adduser';

interface AccountFiles {
  readonly tool?: AccountTool;
  readonly users: readonly PasswdEntry[];
  readonly groups: readonly GroupEntry[];
  /** The settings of login.defs. */
  readonly policy: ReadonlyMap<string, string>;
}

/** How the host sets up new accounts. What it does not say is absent. */
export interface AccountRules {
  /** In octal. */
  readonly homeMode?: string;
  /** The lowest numbers that are not for system accounts. */
  readonly firstUid?: number;
  readonly firstGid?: number;
}

// One process serves every account operation of a host. Only a name that is not in these files costs a lookup.
const LocalAccounts = fact({
  name: 'server.LocalAccounts',
  command: () => sh`${ADMIN_PATH}
for tool in useradd pw adduser ''; do command -v "$tool" >/dev/null && break; done
for rules in /etc/login.defs /usr/etc/login.defs /dev/null; do [ -r $rules ] && break; done
echo "$tool"; echo $rules; exec grep '^[^#]' /etc/passwd /etc/group $rules`,
  process([tool, rules, ...lines]): AccountFiles {
    const of = (file: string): string[] =>
      lines.filter((line) => line.startsWith(file)).map((line) => line.slice(file.length));
    return {
      tool: (tool || undefined) as AccountTool | undefined,
      users: parsePasswd(of('/etc/passwd:')),
      groups: parseGroups(of('/etc/group:')),
      policy: new Map(
        of(`${rules}:`).map((line) => line.replaceAll('"', '').trim().split(/\s+/, 2) as [string, string]),
      ),
    };
  },
});

// Directory services often refuse to list their accounts, so each is asked for by name.
const Lookup = fact({
  name: 'server.AccountLookup',
  args: { database: arg.oneOf('passwd', 'group'), key: arg.name() },
  batch: {
    command(all) {
      const lookups = (['passwd', 'group'] as const).map((database) => {
        const keys = all.filter((one) => one.database === database && !one.key.startsWith('-')).map(({ key }) => key);
        return keys.length > 0 ? sh`getent ${database} ${keys} || [ $? = 2 ] || exit` : sh`:`;
      });
      return sh`command -v getent >/dev/null || exit 0; ${sh.join(lookups, '; echo; ')}`;
    },
    process({ stdout }, all): string[][] {
      const lines = splitLines(stdout.toString());
      const gap = lines.indexOf('');
      const found = { passwd: lines.slice(0, gap), group: lines.slice(gap + 1) };
      return all.map(({ database, key }) =>
        found[database].filter((line) => {
          const [name, , id] = line.split(':');
          return name?.toLowerCase() === key.toLowerCase() || id === key;
        }),
      );
    },
  },
});

export const AccountTools = fact({
  name: 'server.AccountTools',
  derive: async (_, { host }): Promise<AccountTool | undefined> => (await host.getFact(LocalAccounts)).tool,
  predict: async (_, { host }) => (await host.getFact(LocalAccounts)).tool,
  dependsOn: (_, tool) => (tool === 'useradd' ? [] : ['packages']),
});

export const AccountPolicy = fact({
  name: 'server.AccountPolicy',
  dependsOn: ['/etc/login.defs'],
  derive: (_, { host }): Promise<AccountRules> => readRules(host),
  predict: (_, { host }) => readRules(host),
});

/** One user, by name or uid, or `null`. */
export const UserAccount = fact({
  name: 'server.UserAccount',
  args: { user: arg.name() },
  dependsOn: ({ user }) => [`accounts/users/${user}`, '/etc/passwd', '/etc/group', '/etc/nsswitch.conf'],
  derive: ({ user }, { host }): Promise<UserEntry | null> => findUser(host, user),
  predict: async ({ user }, { host, effects }) => accountAfter(user, await findUser(host, user), effects),
});

/** One group, by name or gid, or `null`. */
export const GroupAccount = fact({
  name: 'server.GroupAccount',
  args: { group: arg.name() },
  dependsOn: ({ group }) => [`accounts/groups/${group}`, '/etc/group', '/etc/nsswitch.conf'],
  derive: ({ group }, { host }): Promise<Group | null> => findGroup(host, group),
  predict: async ({ group }, { host, effects }) => groupAfter(group, await findGroup(host, group), effects),
});

// The comparison is made on the host, by builtins, so that no hash is sent back or shown in a process list.
const StoredPassword = fact({
  name: 'server.StoredPassword',
  args: { user: arg.name(), hash: arg.string() },
  command: ({ user, hash }) => sh`for file in /etc/shadow /etc/master.passwd /etc/passwd; do [ -e $file ] && break; done
while IFS=: read -r name hash rest; do
  if [ "$name" = ${user} ] && [ "$hash" = ${hash} ]; then echo same; fi
done <$file`,
  process: (lines): boolean => lines.length > 0,
});

export const HasPassword = fact({
  name: 'server.HasPassword',
  args: { user: arg.name(), hash: arg.string() },
  dependsOn: ({ user }) => [`accounts/users/${user}`, '/etc/shadow', '/etc/master.passwd'],
  derive: (args, { host }): Promise<boolean> => host.getFact(StoredPassword, args),
  async predict(args, { host, effects }) {
    const last = accountEffects(effects).findLast(
      (effect) =>
        effect.name === args.user && (effect.kind === 'password' || (effect.kind === 'user' && !effect.after)),
    );
    return last ? last.kind === 'password' && last.hash === args.hash : host.getFact(StoredPassword, args);
  },
});

async function readRules(host: Host): Promise<AccountRules> {
  const { policy } = await host.getFact(LocalAccounts);
  // As in C: a leading 0 means octal. The shadow tools pass over a value that is no number.
  const numberOf = (key: string): number | undefined => {
    const text = policy.get(key) ?? '';
    return /^(0[0-7]*|[1-9]\d*|0x[\da-f]+)$/i.test(text) ? Number(text.replace(/^0(?=\d)/, '0o')) : undefined;
  };
  const umask = numberOf('UMASK');
  const mode = numberOf('HOME_MODE') ?? (umask === undefined ? undefined : 0o777 & ~umask);
  return { homeMode: mode?.toString(8).padStart(3, '0'), firstUid: numberOf('UID_MIN'), firstGid: numberOf('GID_MIN') };
}

async function findUser(host: Host, key: string): Promise<UserEntry | null> {
  const { users, groups } = await host.getFact(LocalAccounts);
  const local = users.find(({ name }) => name === key) ?? users.find(({ uid }) => String(uid) === key);
  const entry = local ?? parsePasswd(await host.getFact(Lookup, { database: 'passwd', key }))[0];
  if (!entry) return null;
  const { gid, ...fields } = entry;
  return {
    ...fields,
    group: (await findGroup(host, String(gid)))?.name ?? String(gid),
    groups: groups.filter(({ members }) => members.includes(entry.name)).map(({ name }) => name),
    local: local !== undefined,
  };
}

async function findGroup(host: Host, key: string): Promise<Group | null> {
  const { groups } = await host.getFact(LocalAccounts);
  const local = groups.find(({ name }) => name === key) ?? groups.find(({ gid }) => String(gid) === key);
  const entry = local ?? parseGroups(await host.getFact(Lookup, { database: 'group', key }))[0];
  return entry ? { name: entry.name, gid: entry.gid, local: local !== undefined } : null;
}
