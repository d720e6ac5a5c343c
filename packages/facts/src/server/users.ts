import { fact, type ShellCommand, sh } from '@fig-deploy/core';
import { parseGroups, parsePasswd } from './account-entries.ts';

export interface UserDetails {
  readonly uid: number;
  readonly gid: number;
  /** The primary group's name, or its number if it has none. */
  readonly group: string;
  /** The secondary groups. */
  readonly groups: string[];
  readonly comment: string;
  readonly home: string;
  readonly shell: string;
}

/** Every user that the host can list, by name. Password hashes are never read. */
export const Users = fact({
  name: 'server.Users',
  dependsOn: ['accounts', '/etc/passwd', '/etc/group'],
  command: () => sh`${list('passwd')} && echo : && ${list('group')}`,
  process(lines): Record<string, UserDetails> {
    const gap = lines.indexOf(':');
    const groups = parseGroups(lines.slice(gap));
    const users = new Map<string, UserDetails>();
    for (const { name, ...entry } of parsePasswd(lines.slice(0, gap))) {
      if (users.has(name)) continue;
      users.set(name, {
        ...entry,
        group: groups.find(({ gid }) => gid === entry.gid)?.name ?? String(entry.gid),
        groups: groups.filter(({ members }) => members.includes(name)).map((group) => group.name),
      });
    }
    return Object.fromEntries(users);
  },
});

/** The name of every group that the host can list. */
export const Groups = fact({
  name: 'server.Groups',
  dependsOn: ['accounts', '/etc/group'],
  command: () => list('group'),
  process: (lines): string[] => [...new Set(parseGroups(lines).map(({ name }) => name))],
});

function list(database: 'passwd' | 'group'): ShellCommand {
  return sh`if command -v getent >/dev/null; then getent ${database}; else cat /etc/${database}; fi`;
}
