import { OperationError } from '@fig-deploy/core';
import { childPath, type FileEntry, TEMPORARY_PREFIX, type TreeItem, type TreeItems } from '@fig-deploy/facts';
import { nounFor } from '../change/look.ts';
import { parentOf, type TreeOptions, type WantedItem, type WantedTree } from './wanted.ts';

/** How a tree on the host differs from the wanted one, by relative path. */
export interface Differences {
  /** In the way of something of another type. */
  readonly displaced: string[];
  /** To be made, with the entry of the same type that it replaces. */
  readonly sent: { readonly name: string; readonly item: WantedItem; readonly old: FileEntry | null }[];
  /** Right, except perhaps in owner or mode. */
  readonly matching: { readonly name: string; readonly item: WantedItem; readonly entry: FileEntry }[];
  /** Unwanted, with all that they hold. */
  readonly strays: string[];
}

export async function compareTrees(
  root: string,
  wanted: WantedTree,
  actual: TreeItems,
  options: TreeOptions,
): Promise<Differences> {
  const { strays, protectedNames } = findStrays(wanted, actual, options);
  const differences: Differences = { displaced: [], sent: [], matching: [], strays: options.delete ? strays : [] };
  const kept = new Set<string>();
  for (const [name, item] of wanted) {
    const found = actual.get(name);
    if (kept.has(parentOf(name))) kept.add(name);
    else if (!found) differences.sent.push({ name, item, old: null });
    else if (await matches(item, found, options)) differences.matching.push({ name, item, entry: found.entry });
    else if (options.existing === 'keep') {
      const { entry } = found;
      kept.add(name);
      if (item.type === 'file' && entry.type === 'file')
        differences.matching.push({ name, entry, item: options.mode ? item : { ...item, mode: entry.mode } });
    } else {
      const { entry } = found;
      const path = childPath(root, name);
      if (options.existing === 'refuse')
        throw new OperationError(`${path} exists and differs. Add \`overwrite: true\`.`);
      const drastic = entry.type === 'directory' || item.type === 'directory';
      const isProtected = protectedNames.has(name) || options.spared?.(name, entry.type !== 'file');
      if (drastic && (!options.delete || isProtected)) {
        const advice = options.delete === false ? ', or add `delete: true`' : '';
        throw new OperationError(
          `${path} is ${nounFor(entry.type)}, not ${nounFor(item.type)}. Remove it first${advice}.`,
        );
      }
      if (entry.type !== item.type) differences.displaced.push(name);
      differences.sent.push({ name, item, old: entry.type === item.type ? entry : null });
    }
  }
  return differences;
}

async function matches(item: WantedItem, { entry, sha256 }: TreeItem, { checking }: TreeOptions): Promise<boolean> {
  if (item.type !== entry.type) return false;
  if (item.type !== 'file') return item.type === 'directory' || item.target === entry.target;
  if (checking && (!sha256 || !item.content.sha256)) return entry.size === item.content.size;
  return (
    sha256 !== undefined &&
    (entry.size < 0 || entry.size === item.content.size || item.content.size === undefined) &&
    sha256 === (await item.content.sha256?.())
  );
}

// A spared path protects what it holds, and the directories that hold it.
function findStrays(
  wanted: WantedTree,
  actual: TreeItems,
  { spared }: TreeOptions,
): { strays: string[]; protectedNames: Set<string> } {
  const unwanted = [...actual].filter(([name]) => !wanted.has(name));
  const untouchable = new Set<string>();
  const protectedNames = new Set<string>();
  for (const [name, { entry }] of unwanted) {
    const temporary = name.startsWith(TEMPORARY_PREFIX, name.lastIndexOf('/') + 1);
    if (!temporary && !untouchable.has(parentOf(name)) && !spared?.(name, entry.type !== 'file')) continue;
    untouchable.add(name);
    for (let at = name; at !== '' && !protectedNames.has(at); at = parentOf(at)) protectedNames.add(at);
  }
  const stays = (directory: string): boolean =>
    directory === '' || protectedNames.has(directory) || wanted.get(directory)?.type === 'directory';
  const strays = unwanted.map(([name]) => name).filter((name) => !protectedNames.has(name) && stays(parentOf(name)));
  return { strays, protectedNames };
}
