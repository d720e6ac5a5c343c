import { posix } from 'node:path';
import { type Change, type Command, type OperationContext, type ShellCommand, sh, type Term } from '@fig-deploy/core';
import {
  type Attributes,
  byteWord,
  childPath,
  type FileEffect,
  type FileEntry,
  HasTar,
  type Inspection,
  isOpenToAll,
  modeBits,
  modeText,
  newEntry,
  type Surroundings,
  TEMPORARY_PREFIX,
  type TreeItems,
  withAttributes,
  withBody,
} from '@fig-deploy/facts';
import {
  attributeChanges,
  attributeCommands,
  enter,
  type Mending,
  mend,
  setAttributes,
  settingsFor,
} from '../change/attributes.ts';
import { STALE, step } from '../change/command.ts';
import { makeDirectories } from '../change/directories.ts';
import { insistOnModes } from '../change/insist.ts';
import { linkEntry, symbolicLink } from '../change/links.ts';
import { requireType, surroundingsOf } from '../change/look.ts';
import { attributeTerms, directoryTerm, linkTerm, removalTerms, versionOf, writeTerm } from '../change/terms.ts';
import { sourceOf } from '../write/content.ts';
import { withOldContent } from '../write/ensure-content.ts';
import { contentChange, writeFile } from '../write/write-file.ts';
import { inBatches } from './batches.ts';
import { compareTrees, type Differences } from './compare.ts';
import { delivery, type Parcel } from './delivery.ts';
import { parentOf, type TreeOptions, type WantedTree } from './wanted.ts';

// Larger files travel alone, with a progress bar and a hash of their own.
const LARGEST_IN_ARCHIVE = 64 * 1024 * 1024;

/** The directory that holds a tree, what is in it, and the attributes that it should have if it is new or old. */
export interface Root {
  readonly found: Inspection;
  readonly items: TreeItems;
  readonly whenNew: Attributes;
  readonly whenOld: Attributes;
}

type Steps<Result = void> = AsyncGenerator<Command, Result, undefined>;

/** Brings a tree on the host to the wanted one. Gives whether anything changes. */
export async function* reconcileTree(
  context: OperationContext,
  root: Root,
  wanted: WantedTree,
  options: TreeOptions,
): Steps<boolean> {
  const { host, state } = context;
  const { found } = root;
  const { path, umask } = found;
  requireType(found, 'directory');
  const { displaced, sent, matching, strays } = await compareTrees(path, wanted, root.items, options);
  const [around, hasTar, before] = await Promise.all([
    sent.length > 0 || !found.entry ? surroundingsOf(host, found) : undefined,
    sent.length > 0 && host.getFact(HasTar),
    state.config.DIFF
      ? Promise.all(sent.map(({ name, old }) => withOldContent(host, { path: childPath(path, name), entry: old })))
      : [],
  ]);

  const rootChanged = yield* setAttributes(found, root.whenOld);
  const top = found.entry
    ? (mend(found.entry, root.whenOld, umask)?.after ?? found.entry)
    : yield* makeDirectories([...found.missing, path], around as Surroundings, root.whenNew);
  const { user, group } = options;
  const mendings = (entries: Differences['matching']): NamedMending[] =>
    entries.flatMap(({ name, item, entry }) => {
      const mending = mend(entry, { user, group, mode: item.mode }, umask);
      return mending ? [{ ...mending, name }] : [];
    });

  const parcels = around ? parcelsFor(sent, top, root.items, around, options) : [];
  if (around) {
    const old = new Map(before.map((each) => [each.path, each]));
    const batched = !options.validate && (hasTar || options.origin !== undefined);
    const alone = new Set(parcels.filter((parcel) => !batched || mustGoAlone(parcel, top, around)));
    const isReachable = reachability(root, top, wanted);
    const inspect = ({ name, old: entry, parent }: Parcel): Inspection => {
      const at = childPath(path, name);
      const place = { path: at, entry, parent, reachable: isReachable(name), missing: [], links: [], ways: [] };
      return { ...place, umask, leftovers: [], areas: [], smallSha256: root.items.get(name)?.sha256, ...old.get(at) };
    };
    const together = parcels.filter((parcel) => !alone.has(parcel));
    const diff = state.config.DIFF;
    const inTheWay = new Set(displaced);
    const clearing = (each: readonly Parcel[]): ShellCommand[] =>
      removals(
        path,
        each.flatMap(({ name }) => (inTheWay.has(name) ? name : [])),
        root.items,
      );
    if (together.length > 0) yield await sendTogether(path, together, clearing(together), inspect, options, diff);
    for (const parcel of alone) {
      yield* clearing([parcel]);
      yield* sendAlone(context, parcel, inspect(parcel), { ...around, parent: parcel.parent }, options);
    }
  }
  yield* removals(path, strays, root.items);
  // Last, and innermost first, since a directory's mode may shut out its own maker.
  const mended = mendings([...matching, ...parcels.filter(({ item }) => item.type === 'directory')]).reverse();
  if (mended.length > 0) yield* insistOnModes(context, [mendAll(path, mended)].values());
  return rootChanged || !found.entry || sent.length + strays.length + mended.length > 0;
}

/** Whether every user may enter each directory above a name, both before and after. */
function reachability({ found, items }: Root, top: FileEntry, wanted: WantedTree): (name: string) => boolean {
  const parentsOpen = found.missing.length === 0 || (found.umask & 0o001) === 0;
  const topOpen = found.reachable && parentsOpen && isOpenToAll(found.entry ?? top) && isOpenToAll(top);
  return function isReachable(name): boolean {
    const parent = parentOf(name);
    if (parent === '') return topOpen;
    const sides = [items.get(parent)?.entry, wanted.get(parent)];
    return sides.every((side) => side?.type !== 'directory' || isOpenToAll(side)) && isReachable(parent);
  };
}

function parcelsFor(
  sent: Differences['sent'],
  top: FileEntry,
  actual: TreeItems,
  around: Surroundings,
  { user, group }: TreeOptions,
): Parcel[] {
  const made = new Map([['', top]]);
  return sent.map(({ name, item, old }) => {
    const parent = made.get(parentOf(name)) ?? (actual.get(parentOf(name))?.entry as FileEntry);
    const here = { ...around, parent };
    if (item.type === 'link') return { name, item, old, parent, entry: linkEntry(item.target, here, { user, group }) };
    if (item.type === 'file') {
      const entry = withAttributes(old ?? newEntry('file', here), { user, group, mode: item.mode }, around.umask);
      return { name, item, old, parent, entry: withBody(entry, item.content) };
    }
    const entry = newEntry('directory', here, { user, group, mode: modeText(modeBits(item.mode) | 0o700) });
    made.set(name, entry);
    return { name, item, old, parent, entry };
  });
}

// A rename would break a hard link, cannot cross into another file system, and keeps another's file theirs only for root.
function mustGoAlone({ item, old, parent }: Parcel, top: FileEntry, { account }: Surroundings): boolean {
  if (item.type !== 'file') return false;
  if (old && account.uid !== 0 && (old.uid !== account.uid || old.gid !== account.gid)) return true;
  const [device, ...others] = [top, parent, old].map((entry) => /^\d+(?=:)/.exec(entry?.id ?? '')?.[0]);
  const elsewhere = device !== undefined && others.some((other) => other !== undefined && other !== device);
  return elsewhere || (old?.links ?? 1) > 1 || (item.content.size ?? 0) > LARGEST_IN_ARCHIVE;
}

async function sendTogether(
  root: string,
  parcels: readonly Parcel[],
  clearing: readonly ShellCommand[],
  inspect: (parcel: Parcel) => Inspection,
  options: TreeOptions,
  diff: boolean,
): Promise<ShellCommand> {
  const effects = clearing.flatMap((command) => command.options.effects ?? []) as FileEffect[];
  const changes: Change[] = clearing.flatMap((command) => command.options.changes ?? []);
  for (const parcel of parcels) {
    const { item, old, entry } = parcel;
    const found = inspect(parcel);
    const { path } = found;
    const body = item.type === 'file' ? item.content : undefined;
    effects.push({ kind: old && body ? 'files.update' : 'files.create', path, entry, body });
    if (body) changes.push(contentChange(found, body, entry, diff), ...(old ? attributeChanges(path, old, entry) : []));
    else if (entry.target)
      changes.push({ kind: 'attribute', subject: path, attribute: 'target', before: old?.target, after: entry.target });
    else changes.push({ kind: 'note', text: `make the directory ${path}` });
  }
  const { script, input } = await delivery(root, parcels, clearing, options);
  const terms = async (): Promise<Term[]> => {
    const all: (readonly Term[])[] = [];
    for (const command of clearing) all.push((await command.options.terms?.()) ?? []);
    for (const parcel of parcels) all.push(await termsFor(parcel, inspect(parcel), options));
    return all.flat();
  };
  return step(script, { label: `write ${count(parcels)} under ${root}`, input, effects, changes, terms });
}

/** The terms that a parcel would have if it were sent alone. */
async function termsFor(
  { item, old, entry }: Parcel,
  found: Inspection,
  { user, group }: TreeOptions,
): Promise<Term[]> {
  const { path } = found;
  if (item.type === 'link') return [linkTerm(path, item.target, old), ...attributeTerms(path, { user, group })];
  const attributes = attributeTerms(path, settingsFor(old, entry, { user, group, mode: entry.mode }));
  if (item.type === 'directory') return [directoryTerm(path), ...attributes];
  const writing = { source: await sourceOf(item.content), over: versionOf(old, found.smallSha256) };
  return [writeTerm(path, writing), ...attributes];
}

async function* sendAlone(
  { host, state }: OperationContext,
  { item, entry }: Parcel,
  found: Inspection,
  around: Surroundings,
  { user, group, validate }: TreeOptions,
): Steps {
  const wanted = { user, group, mode: entry.mode };
  if (item.type === 'directory') yield* makeDirectories([found.path], around, wanted);
  else if (item.type === 'link') yield symbolicLink(found, item.target, around, wanted);
  else yield* writeFile(host, found, item.content, { ...wanted, validate, around, diff: state.config.DIFF });
}

function removals(root: string, names: readonly string[], items: TreeItems): ShellCommand[] {
  if (names.length === 0) return [];
  const commands = inBatches(names, parentOf).map(
    (batch) => sh`${enterParent(root, batch[0])}; rm -rf ${batch.map(nameWord)} || exit`,
  );
  const paths = names.map((name) => childPath(root, name));
  return [
    step(sh.join(commands), {
      label: `remove ${count(names)} under ${root}`,
      effects: paths.map((path) => ({ kind: 'files.remove', path })),
      changes: paths.map((path) => ({ kind: 'note', text: `remove ${path}` })),
      terms: () => withAllUnder(names, items).flatMap((name) => removalTerms(childPath(root, name), [])),
    }),
  ];
}

function withAllUnder(names: readonly string[], items: TreeItems): string[] {
  const tops = new Set(names);
  const goes = (name: string): boolean => name !== '' && (tops.has(name) || goes(parentOf(name)));
  return [...items.keys()].filter((name) => goes(name) && !name.includes(TEMPORARY_PREFIX));
}

type NamedMending = Mending & { readonly name: string };

function mendAll(root: string, mendings: readonly NamedMending[]): ShellCommand {
  const batches = inBatches(mendings, ({ name, user, group, mode }) => `${user}:${group}:${mode}:${parentOf(name)}`);
  const commands = batches.flatMap((batch) => [
    sh`${enterParent(root, batch[0].name)}; set -- ${batch.map(({ name }) => nameWord(name))}`,
    ...(batch[0].mode ? [sh`for name do [ ! -L "$name" ] || exit ${STALE}; done`] : []),
    ...attributeCommands(batch[0], sh`"$@"`),
  ]);
  return step(sh.join(commands), {
    label: `set the owner or mode of ${count(mendings)} under ${root}`,
    effects: mendings.map(({ name, after }) => ({ kind: 'files.update', path: childPath(root, name), entry: after })),
    terms: () => mendings.flatMap((mending) => attributeTerms(childPath(root, mending.name), mending)),
    bestEffort: true,
    changes: mendings.flatMap(({ name, before, after }) => attributeChanges(childPath(root, name), before, after)),
  });
}

function enterParent(root: string, name: string): ShellCommand {
  return enter(posix.join(root, parentOf(name)));
}

function nameWord(name: string): ShellCommand {
  return byteWord(`./${posix.basename(name)}`);
}

function count({ length }: readonly unknown[]): string {
  return `${length} ${length === 1 ? 'path' : 'paths'}`;
}
