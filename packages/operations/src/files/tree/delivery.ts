import { posix } from 'node:path';
import { type ShellCommand, type Source, sh } from '@fig-deploy/core';
import { type Attributes, byteWord, type FileEntry, modeBits, SETGID } from '@fig-deploy/facts';
import { chmod, chown, enter } from '../change/attributes.ts';
import type { Content } from '../write/content.ts';
import { requireFilled } from '../write/script.ts';
import { DEFINE_ADOPT, defineMoveInto, openWorkspace, PIN_WORKSPACE } from '../write/workspace.ts';
import { inBatches } from './batches.ts';
import { type Member, tarArchive } from './tar.ts';
import { parentOf, type TreeOptions, type WantedItem } from './wanted.ts';

/** Something to make, and the entry that it must end up as. */
export interface Parcel {
  readonly name: string;
  readonly item: WantedItem;
  readonly old: FileEntry | null;
  readonly parent: FileEntry;
  readonly entry: FileEntry;
}

/**
 * Builds the parcels in a private directory, gives them their owners and modes there, and only then renames them into
 * `root`: a new directory as a whole, and the files of an old one with a single `mv`. `clearing` removes what is in
 * their way, once they have all arrived.
 */
export async function delivery(
  root: string,
  parcels: readonly Parcel[],
  clearing: readonly ShellCommand[],
  options: TreeOptions,
): Promise<{ script: ShellCommand; input?: Uint8Array | Source }> {
  const { origin } = options;
  const names = new Set(parcels.map(({ name }) => name));
  const outermost = parcels.filter(({ name }) => !names.has(parentOf(name)));
  const replacing = parcels.filter(({ old }) => old?.type === 'file');
  // tar has set the other modes, but a change of owner clears the special bits.
  const unset = parcels.filter(({ entry, old }) => entry.type !== 'link' && (origin || old || entry.mode.length > 3));
  const inherited = parcels.some(({ parent }) => modeBits(parent.mode) & SETGID);
  const owned = parcels.map((parcel) => ({ name: parcel.name, ...ownersOf(parcel, options, inherited) }));
  const script = sh.join([
    enter(root),
    openWorkspace(),
    PIN_WORKSPACE,
    ...adoptParents(root, outermost),
    ...(origin
      ? copyFrom(origin, parcels)
      : [sh`tar -xpomf - && [ -f whole ] || fail 'The files did not arrive whole, so none was changed.'`]),
    ...inBatches(
      owned.filter(({ user, group }) => user || group),
      ({ user, group }) => `${user}:${group}`,
    ).map((batch) => sh`${chown(batch[0])} ${words('tree', batch)} || exit`),
    // ACLs, extended attributes and SELinux labels, where cp is GNU's.
    ...byDirectory(replacing).map(
      (batch) =>
        sh`cp -P --attributes-only --preserve=all --no-preserve=timestamps,links,ownership ${words('..', batch)} ${staged(batch[0])} 2>/dev/null`,
    ),
    ...words('tree', replacing.filter(({ entry }) => entry.size > 0).slice(0, 1)).map(requireFilled),
    ...inBatches(unset, ({ entry }) => entry.mode).map(
      (batch) => sh`${chmod(batch[0].entry.mode)} ${words('tree', batch)} || exit`,
    ),
    defineMoveInto(),
    ...clearing,
    ...byDirectory(outermost).map(
      (batch) => sh`${enter(posix.join(root, parentOf(batch[0].name)))}
move_into . ${words('tree', batch).map((word) => sh`"$pinned"/${word}`)} || exit`,
    ),
  ]);
  return { script, input: origin ? undefined : await tarArchive([...parcels.map(memberFor), LAST_MEMBER]) };
}

// What is new inherits from the directory that it goes into, not from `root`. Each parent sorts before what it holds.
function adoptParents(root: string, outermost: readonly Parcel[]): ShellCommand[] {
  const fresh = outermost.filter(({ old }) => !old);
  const parents = [...new Set(fresh.map(({ name }) => parentOf(name)))].filter((name) => name !== '').sort();
  if (parents.length === 0) return [];
  const adoptions = parents.map((name) => sh`${enter(posix.join(root, name))}; adopt ${byteWord(`tree/${name}`)}`);
  return [DEFINE_ADOPT, ...adoptions, sh`cd -P "$pinned" || exit`];
}

// tar does not complain about a stream that ends between two files.
const LAST_MEMBER: Member = { name: 'whole', type: 'file', mode: '600' };

function memberFor({ name, item, entry }: Parcel): Member {
  const content = item.type === 'file' ? (item.content as Content) : undefined;
  return { name: `tree/${name}`, type: item.type, mode: entry.mode, target: entry.target, content };
}

function copyFrom(origin: string, parcels: readonly Parcel[]): ShellCommand[] {
  const directories = new Set(parcels.map(({ name, item }) => (item.type === 'directory' ? name : parentOf(name))));
  return [
    ...inBatches(
      [...directories].map((name) => ({ name })),
      () => '',
    ).map((batch) => sh`mkdir -p ${words('tree', batch)} || exit`),
    ...byDirectory(parcels.filter(({ item }) => item.type === 'file')).map(
      (batch) => sh`cp -RP ${words(origin, batch)} ${staged(batch[0])} || exit`,
    ),
    // Not by cp, which in older uutils copies what a link to a directory leads to.
    ...parcels.flatMap(({ name, item }) =>
      item.type === 'link' ? sh`ln -sn -- ${byteWord(item.target)} ${byteWord(`tree/${name}`)} || exit` : [],
    ),
  ];
}

// What replaces a file keeps its owners. Under a setgid directory, the group has to be spelled out.
function ownersOf({ old, entry }: Parcel, { user, group }: TreeOptions, inherited: boolean): Attributes {
  const spell = (name: string, id: number): string => (id < 0 ? name : String(id));
  const keeps = old?.type === 'file';
  return {
    user: user ?? (keeps ? spell(entry.user, entry.uid) : undefined),
    group: group ?? (keeps || inherited ? spell(entry.group, entry.gid) : undefined),
  };
}

function byDirectory(parcels: readonly Parcel[]): [Parcel, ...Parcel[]][] {
  return inBatches(parcels, ({ name }) => parentOf(name));
}

function staged({ name }: Parcel): ShellCommand {
  return byteWord(`tree/${parentOf(name)}`);
}

function words(directory: string, batch: readonly { readonly name: string }[]): ShellCommand[] {
  return batch.map(({ name }) => byteWord(`${directory}/${name}`));
}
