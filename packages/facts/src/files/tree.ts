import { fact } from '@fig-deploy/core';
import { childPath } from './path.ts';
import { throughView } from './preview/foresee.ts';
import { type OverlayNode, type Source, unknownPath } from './preview/overlay.ts';
import type { View } from './preview/view.ts';
import { Listing, type ListingArgs, type TreeItem, type TreeItems } from './read/listing.ts';

/** Everything under a directory, in one listing. Links are not followed, except at the path itself. */
export const Tree = fact<TreeItems, ListingArgs>({ name: 'files.Tree', ...throughView('files.Tree', listTree) });

export async function listTree(args: ListingArgs, view: View): Promise<TreeItems> {
  const { host, overlay } = view;
  const [place, asWritten] = await Promise.all([
    view.locate({ path: args.path }, args.follow ?? true),
    host.getFact(Listing, args),
  ]);
  const items = new Map<string, TreeItem>();
  if (place.entry?.type !== 'directory') return items;

  if (overlay.isEmpty) return asWritten.items;

  const add = async (name: string, { entry, sha256 }: TreeItem, moved = false): Promise<void> => {
    if (args.maxdepth !== undefined && name.split('/').length > args.maxdepth) return;
    const rehash = args.sizes && entry.type === 'file' && (moved || overlay.bodyOf(entry));
    const path = childPath(place.path, name);
    const sum = rehash ? await view.checksum(path, overlay.current(entry), 'sha256') : sha256;
    items.set(name, { entry: overlay.current(entry), sha256: sum });
  };
  const addReal = async (prefix: string, source: Source, node: OverlayNode | undefined): Promise<void> => {
    if (!('origin' in source)) return;
    const listing =
      source.origin === asWritten.root ? asWritten : await host.getFact(Listing, { ...args, path: source.origin });
    for (const [name, item] of listing.items) if (!isReplaced(node, name)) await add(prefix + name, item);
  };
  const addPending = async (prefix: string, node: OverlayNode | undefined): Promise<void> => {
    const unknown = node?.unknown ?? node?.unknownInside;
    if (unknown) throw unknownPath(childPath(place.path, prefix), unknown);
    for (const [name, child] of node?.children ?? []) {
      const path = childPath(place.path, prefix + name);
      const entry = child.source && (await view.entryAt(path));
      if (entry && child.source) {
        await add(prefix + name, { entry }, true);
        if (entry.type === 'directory') await addReal(`${prefix}${name}/`, child.source, child);
      }
      await addPending(`${prefix}${name}/`, child);
    }
  };
  const { source, node } = overlay.find(place.path);
  await addReal('', source, node);
  await addPending('', node);
  return items;
}

function isReplaced(root: OverlayNode | undefined, path: string): boolean {
  let node = root;
  for (const name of root ? path.split('/') : []) {
    node = node?.children.get(name);
    if (node?.source) return true;
  }
  return false;
}
