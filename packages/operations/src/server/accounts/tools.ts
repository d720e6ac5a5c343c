import { OperationError, type ShellCommand, sh } from '@fig-deploy/core';
import type { AccountTool } from '@fig-deploy/facts';
import { flags } from '../../flags.ts';

export interface UserFields {
  readonly uid?: number;
  readonly group?: string;
  /** Every secondary group. */
  readonly groups?: readonly string[];
  readonly comment?: string;
  readonly home?: string;
  readonly shell?: string;
  readonly unique: boolean;
}

export interface NewUser extends UserFields {
  readonly system: boolean;
  readonly createHome: boolean;
}

/** The commands of one family of account programs. */
export interface Tools {
  addGroup(name: string, options: { gid?: number; system: boolean }): ShellCommand;
  setGid(name: string, gid: number): ShellCommand;
  removeGroup(name: string): ShellCommand;
  addUser(name: string, fields: NewUser): ShellCommand;
  /** `fields` holds only what differs, and never `groups`. */
  changeUser(name: string, fields: UserFields): ShellCommand;
  join(user: string, group: string): ShellCommand;
  leave(user: string, group: string): ShellCommand;
  setPassword(name: string, hash: string): ShellCommand;
  removeUser(name: string): ShellCommand;
}

function userFlags({ uid, group, groups, comment, home, shell, unique }: UserFields): string[] {
  return flags({
    '-u': uid,
    '-o': uid !== undefined && !unique,
    '-g': group,
    '-G': groups?.join(',') || undefined,
    '-c': comment,
    '-d': home,
    '-s': shell,
  });
}

function chpasswd(name: string, hash: string): ShellCommand {
  return sh`chpasswd -e`.with({ input: Buffer.from(`${name}:${hash}\n`) });
}

const SHADOW: Tools = {
  addGroup: (name, { gid, system }) => sh`groupadd ${flags({ '-g': gid, '-r': system })} ${name}`,
  setGid: (name, gid) => sh`groupmod -g ${gid} ${name}`,
  removeGroup: (name) => sh`groupdel ${name}`,
  addUser: (name, fields) =>
    sh`useradd ${userFlags(fields)} ${flags({ '-U': !fields.group, '-r': fields.system })} ${fields.createHome ? '-m' : '-M'} ${name}`,
  changeUser: (name, fields) => sh`usermod ${userFlags(fields)} ${name}`,
  // Unlike usermod, gpasswd also takes users that a directory service holds.
  join: (user, group) => sh`gpasswd -a ${user} ${group}`,
  leave: (user, group) => sh`gpasswd -d ${user} ${group}`,
  setPassword: chpasswd,
  removeUser: (name) => sh`userdel ${name}`,
};

const FREEBSD: Tools = {
  addGroup: (name, { gid }) => sh`pw groupadd -n ${name} ${flags({ '-g': gid })}`,
  setGid: (name, gid) => sh`pw groupmod -n ${name} -g ${gid}`,
  removeGroup: (name) => sh`pw groupdel -n ${name}`,
  addUser: (name, fields) => sh`pw useradd -n ${name} ${userFlags(fields)} ${flags({ '-m': fields.createHome })}`,
  changeUser: (name, fields) => sh`pw usermod -n ${name} ${userFlags(fields)}`,
  join: (user, group) => sh`pw groupmod -n ${group} -m ${user}`,
  leave: (user, group) => sh`pw groupmod -n ${group} -d ${user}`,
  setPassword: (name, hash) => sh`pw usermod -n ${name} -H 0`.with({ input: Buffer.from(`${hash}\n`) }),
  removeUser: (name) => sh`pw userdel -n ${name}`,
};

const BUSYBOX: Tools = {
  addGroup: (name, { gid, system }) => sh`addgroup ${flags({ '-g': gid, '-S': system })} ${name}`,
  setGid: (name) => needsShadow(`change the gid of ${name}`),
  removeGroup: (name) => sh`delgroup ${name}`,
  addUser(name, { uid, group, groups = [], comment, home, shell, unique, system, createHome }) {
    if (!unique && uid !== undefined) needsShadow('give two users one uid');
    const options = { '-u': uid, '-g': comment ?? '', '-h': home, '-s': shell, '-S': system, '-H': !createHome };
    // Left to itself, adduser puts a system user in `nogroup`.
    const ownGroup = system && !group ? [BUSYBOX.addGroup(name, { system })] : [];
    const add = sh`adduser -D ${flags({ ...options, '-G': group ?? (system && name) })} ${name}`;
    return sh.join([...ownGroup, add, ...groups.map((other) => BUSYBOX.join(name, other))], ' && ');
  },
  changeUser: (name) => needsShadow(`change the existing user ${name}`),
  join: (user, group) => sh`addgroup ${user} ${group}`,
  leave: (user, group) => sh`delgroup ${user} ${group}`,
  setPassword: chpasswd,
  removeUser: (name) => sh`deluser ${name}`,
};

function needsShadow(task: string): never {
  throw new OperationError(`BusyBox cannot ${task}. Install the shadow package first.`);
}

export function toolsFor(tool: AccountTool | undefined): Tools {
  if (!tool)
    throw new OperationError('The host has none of useradd, pw and adduser. Install its shadow package first.');
  return { useradd: SHADOW, pw: FREEBSD, adduser: BUSYBOX }[tool];
}
