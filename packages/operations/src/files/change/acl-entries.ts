import { type Arg, arg } from '@fig-deploy/core';
import type { FileAcl, FileEntry } from '@fig-deploy/facts';

const ENTRY = /^(d(?:efault)?:)?(u(?:ser)?|g(?:roup)?|o(?:ther)?|m(?:ask)?):([^:,\\\p{Cc}]*)(?::([-rwxX]+))?$/u;
const KINDS: Readonly<Record<string, string>> = { u: 'user', g: 'group', o: 'other', m: 'mask' };

export interface Entry {
  readonly holder: string;
  /** Absent for an entry that is to go. */
  readonly permissions?: string;
}

export function entryArg(): Arg<string, Entry> {
  return arg
    .string()
    .check((entry) => ENTRY.test(entry), "must be an entry such as 'user:app:rw'")
    .transform((entry) => {
      const [, isDefault, kind = '', name, permissions] = ENTRY.exec(entry) ?? [];
      return { holder: `${isDefault ? 'default:' : ''}${KINDS[kind.charAt(0)]}:${name}`, permissions };
    });
}

/** The entries that one path lacks, and `setfacl`'s argument for them. `masked`: it has them all, but its mask cuts one. */
export function compareAcl(
  current: FileAcl | undefined,
  { type, mode }: FileEntry,
  entries: readonly Entry[],
  present: boolean,
): { unmet: Entry[]; spec: string; masked: boolean } {
  // The group's bits are the mask, which follows these very entries, so only the owner's tell a program.
  const runs = type === 'directory' || /[1357]..$/.test(mode);
  const wanted = entries
    .filter((entry) => type === 'directory' || !isDefault(entry))
    .map(({ holder, permissions = '' }) => ({ holder, permissions: present ? spelled(permissions, runs) : undefined }));
  const unmet = wanted.filter(({ holder, permissions }) => permissionsOf(current, holder) !== permissions);
  // A mask that is given goes along, or setfacl would work out its own.
  const sent = wanted.filter((entry) => unmet.includes(entry) || entry.holder.endsWith('mask:'));
  const spec = sent.map(({ holder, permissions }) => (present ? `${holder}:${permissions}` : holder)).join(',');
  return { unmet, spec, masked: unmet.length === 0 && wanted.some((entry) => isMasked(current, entry)) };
}

export function isDefault({ holder }: Entry): boolean {
  return holder.startsWith('default:');
}

function spelled(permissions: string, runs: boolean): string {
  const given = permissions.replaceAll('X', runs ? 'x' : '');
  return [...'rwx'].map((letter) => (given.includes(letter) ? letter : '-')).join('');
}

export function permissionsOf(acl: FileAcl | undefined, holder: string): string | undefined {
  return acl?.entries.find((entry) => entry.holder === holder || entry.numeric === holder)?.permissions;
}

function isMasked(acl: FileAcl | undefined, { holder, permissions = '' }: Entry): boolean {
  const mask = /^(user:.|group:)/.test(holder) ? permissionsOf(acl, 'mask:') : undefined;
  return mask !== undefined && [...permissions].some((letter, at) => letter !== '-' && mask[at] === '-');
}
