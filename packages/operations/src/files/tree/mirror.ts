import { setImmediate } from 'node:timers/promises';
import { arg, type OperationContext, type OutputOf, type Plan, restsOn } from '@fig-deploy/core';
import {
  applyMode,
  Creator,
  HasTar,
  Inspect,
  largeSizes,
  modeBits,
  modeText,
  pathArg,
  TEMPORARY_PREFIX,
  Tree,
} from '@fig-deploy/facts';
import { ADD_DEPLOY_DIR, ownerArg, VALIDATE } from '../arguments.ts';
import { inspectTarget } from '../change/look.ts';
import type { LocalPath } from '../local/find-local.ts';
import { exclusionTest, prunePatterns } from '../local/walk.ts';
import { LARGEST_UNSTREAMED } from '../write/content.ts';
import { lastSent } from '../write/sent.ts';
import { clearLeftovers } from '../write/workspace.ts';
import { digestOf, withMissingHashes } from './hashes.ts';
import { reconcileTree } from './reconcile.ts';
import type { TreeOptions, WantedItem, WantedTree } from './wanted.ts';

const FILES_PER_TURN = 100;

const patterns = arg.list(arg.name().transform((pattern) => pattern.replace(/^\.\/|\/$/g, ''))).default([]);

export const MIRROR = {
  /** The local folder, looked for beside the deploy file and in its templates/ and files/. What it holds goes into `dest`. */
  src: arg.name(),
  /** The directory on the host. It is made if it is missing. */
  dest: pathArg(),
  /** The owner of `dest` and of everything that `src` has. */
  user: ownerArg().optional(),
  /** The group of `dest` and of everything that `src` has. */
  group: ownerArg().optional(),
  /** The mode of files; symbols apply to each one's local mode. By default each keeps its local mode. */
  mode: arg.mode().optional(),
  /** The same for directories. Without it, a `dest` that exists keeps its own mode. */
  dirMode: arg.mode().optional(),
  /** Shell patterns for what to leave out, matched against each name and each path from `src`: `*.pyc`, `.git`. `*` matches `/` too. */
  exclude: patterns,
  /** Shell patterns for directories to leave out, matched against their path from `src`. */
  excludeDir: patterns,
  ...ADD_DEPLOY_DIR,
  ...VALIDATE,
};

/** Makes `dest` hold a tree that comes from a local folder, after one listing of the host's side. */
export async function* mirror(
  context: OperationContext,
  folder: LocalPath,
  treeOf: () => WantedTree | Promise<WantedTree>,
  options: OutputOf<typeof MIRROR> & Pick<TreeOptions, 'existing' | 'delete'>,
): Plan {
  const { host, checking } = context;
  const { src, dest, user, group, mode, dirMode } = options;
  const sent = lastSent<WantedTree>(context, 'tree', dest);
  const tree = sent.value ?? (await treeOf());
  restsOn(src, () => digestOf(tree));
  const sizes = largeSizes([...tree.values()].map((item) => (item.type === 'file' && item.content.size) || 0));
  const looking = Promise.all([
    inspectTarget(host, { path: dest }),
    host.getFact(Tree, { path: dest, sizes, prune: prunePatterns(options) }),
    host.getFact(Inspect, { path: `${dest}/${TEMPORARY_PREFIX}` }),
    // Needed only if something differs, but then they would cost a round trip.
    host.getFact(Creator),
    host.getFact(HasTar),
  ]);
  const [[found, listed, inside]] = await Promise.all([looking, hashWhile(looking, tree)]);
  const items = checking ? listed : await withMissingHashes(host, found.path, listed, tree);
  const changed = (local: string, change: string | undefined, isDirectory: boolean): string =>
    change ? modeText(applyMode(change, modeBits(local), isDirectory, found.umask)) : local;
  const withMode = (item: WantedItem): WantedItem =>
    item.type === 'link'
      ? item
      : { ...item, mode: changed(item.mode, item.type === 'file' ? mode : dirMode, item.type !== 'file') };
  const wanted = mode || dirMode ? new Map([...tree].map(([name, item]) => [name, withMode(item)])) : tree;
  const topMode = changed(modeText(folder.stats.mode), dirMode, true);
  const root = {
    found,
    items,
    whenNew: { user, group, mode: topMode },
    whenOld: { user, group, mode: dirMode && topMode },
  };
  const differed = yield* reconcileTree(context, root, wanted, {
    ...options,
    checking,
    spared: exclusionTest(options),
  });
  yield* clearLeftovers(inside);
  if (differed) sent.keep(tree);
  else host.noop(`${dest} is up to date`);
}

// The host hashes its files while it lists them. Ours are hashed meanwhile, and the hashes kept for the comparison.
async function hashWhile(waiting: Promise<unknown>, tree: WantedTree): Promise<void> {
  let answered = false;
  const stop = (): void => {
    answered = true;
  };
  waiting.then(stop, stop);
  let count = 0;
  for (const item of tree.values()) {
    if (count++ % FILES_PER_TURN === 0) await setImmediate();
    if (answered) return;
    if (item.type === 'file' && (item.content.size ?? 0) <= LARGEST_UNSTREAMED) item.content.sha256?.();
  }
}
