import { type Change, OperationError, type ShellCommand } from '@fig-deploy/core';
import { type AccountEffect, type AccountTool, fileEffects, type UserEntry } from '@fig-deploy/facts';
import { asAdmin } from '../admin-command.ts';
import { type NewUser, toolsFor, type UserFields } from './tools.ts';

const FIELDS = ['uid', 'group', 'comment', 'home', 'shell'] as const;

export function addUser(tool: AccountTool | undefined, name: string, fields: NewUser & { home: string }): ShellCommand {
  const { uid, group, groups = [], comment = '', home, shell = '' } = fields;
  const effects: AccountEffect[] = [
    { kind: 'user', name, after: { name, uid, group: group ?? name, groups, comment, home, shell, local: true } },
  ];
  if (!group) effects.push({ kind: 'group', name, after: { name, local: true } });
  return asAdmin(toolsFor(tool).addUser(name, fields), {
    label: `add user ${name}`,
    effects: fields.createHome
      ? [...effects, fileEffects.directory(home, { user: name, group: group ?? name })]
      : effects,
    partialEffects: fields.createHome,
  });
}

export function removeUser(tool: AccountTool | undefined, account: UserEntry): ShellCommand {
  const { name } = requireLocal(account);
  const effects: AccountEffect[] = [{ kind: 'user', name, after: null }];
  // The user's own group goes too, unless it has other members or the host's settings keep it.
  const ownGroup = account.group === name;
  if (ownGroup) effects.push({ kind: 'group', name, after: null });
  return asAdmin(toolsFor(tool).removeUser(name), { label: `remove user ${name}`, effects, partialEffects: ownGroup });
}

/** The commands that give an existing account the wanted fields and groups. */
export function* changeUser(
  tool: AccountTool | undefined,
  account: UserEntry,
  wanted: UserFields,
): Generator<ShellCommand> {
  const { name } = account;
  const differing = FIELDS.filter((field) => wanted[field] !== undefined && wanted[field] !== account[field]);
  const fields = Object.fromEntries(differing.map((field) => [field, wanted[field]]));
  const { groups = account.groups } = wanted;
  const effects: AccountEffect[] = [{ kind: 'user', name, after: { ...account, ...fields, groups } }];

  if (differing.length > 0) {
    requireLocal(account);
    const changes = differing.map(
      (attribute): Change => ({
        kind: 'attribute',
        subject: name,
        attribute,
        before: account[attribute]?.toString(),
        after: String(wanted[attribute]),
      }),
    );
    yield asAdmin(toolsFor(tool).changeUser(name, { ...fields, unique: wanted.unique }), {
      label: `change the ${differing.join(', ')} of user ${name}`,
      changes,
      effects,
      // usermod hands the files in the home over to a new uid or group.
      partialEffects: differing.includes('uid') || differing.includes('group'),
    });
  }
  for (const group of groups.filter((group) => !account.groups.includes(group)))
    yield asAdmin(toolsFor(tool).join(name, group), { label: `add ${name} to group ${group}`, effects });
  // BusyBox lists a user as a member of their primary group too.
  const kept = [...groups, wanted.group ?? account.group];
  for (const group of account.groups.filter((group) => !kept.includes(group)))
    yield asAdmin(toolsFor(tool).leave(name, group), { label: `remove ${name} from group ${group}`, effects });
}

export function setPassword(tool: AccountTool | undefined, name: string, hash: string): ShellCommand {
  const effects: AccountEffect[] = [{ kind: 'password', name, hash }];
  return asAdmin(toolsFor(tool).setPassword(name, hash), { label: `set the password of ${name}`, effects });
}

export function requireLocal(account: UserEntry): UserEntry {
  if (account.local) return account;
  throw new OperationError(`User ${account.name} comes from a directory service, not /etc/passwd. Change it there.`);
}
