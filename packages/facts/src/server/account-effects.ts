import type { Effect } from '@fig-deploy/core';

export interface UserEntry {
  readonly name: string;
  /** Not known for an account that is still to be created. */
  readonly uid?: number;
  /** The primary group's name, or its number if it has none. */
  readonly group: string;
  /** The groups in /etc/group that list the user. */
  readonly groups: readonly string[];
  readonly comment: string;
  readonly home: string;
  readonly shell: string;
  /** False for an account that a directory service such as LDAP holds. */
  readonly local: boolean;
}

export interface Group {
  readonly name: string;
  /** Not known for a group that is still to be created. */
  readonly gid?: number;
  readonly local: boolean;
}

export type AccountEffect =
  | { readonly kind: 'user'; readonly name: string; readonly after: UserEntry | null }
  | { readonly kind: 'group'; readonly name: string; readonly after: Group | null }
  | { readonly kind: 'password'; readonly name: string; readonly hash: string };

export function accountEffects(effects: readonly Effect[]): AccountEffect[] {
  return effects.filter((effect): effect is AccountEffect => ['user', 'group', 'password'].includes(effect.kind));
}

export function accountAfter(name: string, before: UserEntry | null, effects: readonly Effect[]): UserEntry | null {
  let account = before;
  for (const effect of accountEffects(effects)) {
    if (effect.kind === 'user' && effect.name === name) account = effect.after;
    else if (effect.kind === 'group' && !effect.after && account)
      account = { ...account, groups: account.groups.filter((group) => group !== effect.name) };
  }
  return account;
}

/** `key` is a name or a gid. */
export function groupAfter(key: string, before: Group | null, effects: readonly Effect[]): Group | null {
  let group = before;
  for (const effect of accountEffects(effects)) {
    if (effect.kind !== 'group') continue;
    if (effect.name === key || String(effect.after?.gid) === key) group = effect.after;
    else if (effect.name === group?.name) group = null;
  }
  return group;
}
