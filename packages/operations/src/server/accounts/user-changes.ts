import { OperationError, type ShellCommand } from '@fig-deploy/core';
import { type AccountEffect, type AccountTool, areaOf, fileEffects, type UserEntry } from '@fig-deploy/facts';
import { settingChanges, unmet } from '../../settings.ts';
import { asAdmin } from '../admin-command.ts';
import { type NewUser, toolsFor, type UserFields } from './tools.ts';

export function addUser(
  tool: AccountTool | undefined,
  name: string,
  fields: NewUser & { home: string; homeMode?: string },
): ShellCommand {
  const { uid, group, groups = [], comment = '', home, shell = '' } = fields;
  const effects: AccountEffect[] = [
    { kind: 'user', name, after: { name, uid, group: group ?? name, groups, comment, home, shell, local: true } },
  ];
  if (!group) effects.push({ kind: 'group', name, after: { name, local: true } });
  return asAdmin(toolsFor(tool).addUser(name, fields), {
    label: `add user ${name}`,
    effects: fields.createHome
      ? [...effects, fileEffects.directory(home, { user: name, group: group ?? name, mode: fields.homeMode })]
      : effects,
    partialEffects: fields.createHome,
    touches: fields.createHome ? [home] : [],
  });
}

export function removeUser(tool: AccountTool | undefined, account: UserEntry): ShellCommand {
  const { name } = requireLocal(account);
  const effects: AccountEffect[] = [{ kind: 'user', name, after: null }];
  // The user's own group goes too, unless it has other members or the host's settings keep it.
  const ownGroup = account.group === name;
  if (ownGroup) effects.push({ kind: 'group', name, after: null });
  return asAdmin(toolsFor(tool).removeUser(name), {
    label: `remove user ${name}`,
    changes: ownGroup ? [{ kind: 'note', text: `the group ${name} goes too, unless it has other members` }] : [],
    effects,
    partialEffects: ownGroup,
    touches: ownGroup ? [`accounts/groups/${name}`] : [],
  });
}

/** The commands that give an existing account the wanted fields and groups. */
export function* changeUser(
  tool: AccountTool | undefined,
  account: UserEntry,
  wanted: UserFields,
): Generator<ShellCommand> {
  const { name } = account;
  const { uid, group, comment, home, shell, groups = account.groups } = wanted;
  const fields = unmet({ uid, group, comment, home, shell }, account);
  const differing = Object.keys(fields);
  const effects: AccountEffect[] = [{ kind: 'user', name, after: { ...account, ...fields, groups } as UserEntry }];

  if (differing.length > 0) {
    requireLocal(account);
    const handsOver = differing.includes('uid') || differing.includes('group');
    yield asAdmin(toolsFor(tool).changeUser(name, { ...fields, unique: wanted.unique }), {
      label: `change the ${differing.join(', ')} of user ${name}`,
      changes: [
        ...settingChanges(name, fields, account),
        ...(handsOver
          ? [{ kind: 'note', text: `the files of ${name} in ${home ?? account.home} follow` } as const]
          : []),
      ],
      effects,
      partialEffects: handsOver,
      touches: handsOver ? [areaOf(home ?? account.home)] : [],
      terms: () =>
        Object.entries(fields).map(([field, value]) => ({
          text: `change the ${field} of user ${name}`,
          detail: `${value}`,
        })),
    });
  }
  for (const other of groups.filter((other) => !account.groups.includes(other)))
    yield asAdmin(toolsFor(tool).join(name, other), { label: `add ${name} to group ${other}`, effects });
  // BusyBox lists a user as a member of their primary group too.
  const kept = [...groups, group ?? account.group];
  for (const other of account.groups.filter((other) => !kept.includes(other)))
    yield asAdmin(toolsFor(tool).leave(name, other), { label: `remove ${name} from group ${other}`, effects });
}

export function setPassword(tool: AccountTool | undefined, name: string, hash: string): ShellCommand {
  const effects: AccountEffect[] = [{ kind: 'password', name, hash }];
  return asAdmin(toolsFor(tool).setPassword(name, hash), { label: `set the password of ${name}`, effects });
}

export function requireLocal(account: UserEntry): UserEntry {
  if (account.local) return account;
  throw new OperationError(`User ${account.name} comes from a directory service, not /etc/passwd. Change it there.`);
}
