import { posix } from 'node:path';
import {
  declaredFor,
  FactError,
  type Host,
  type OperationContext,
  OperationError,
  type ShellCommand,
  UnknownError,
} from '@fig-deploy/core';
import { childPath, facts, Inspect, type Inspection, Tree, type TreeItem, type TreeItems } from '@fig-deploy/facts';
import { inspectTarget } from '../change/look.ts';
import { removal } from '../change/removal.ts';
import { type Claims, claimsOf } from './claims.ts';
import { type Spared, straysAmong } from './strays.ts';

export interface PurgeOptions {
  readonly path: string;
  readonly purge: true | 'force';
  readonly keep: readonly string[];
}

type Resolve = (path: string) => readonly string[];

const SHOWN_NAMES = 3;

/** The commands that remove what no step of the deploy names from a directory. It only reads, so ask before the first yield. */
export async function purgeCommands(context: OperationContext, options: PurgeOptions): Promise<ShellCommand[]> {
  const { host, state, preview } = context;
  const { path, purge, keep } = options;
  const { steps, unrecorded } = declaredFor(host);
  if (steps.length === 0) throw new UnknownError('What is purged depends on steps that have not been called yet.');
  const claims = steps.map(claimsOf);
  const asWritten: Resolve = (each) => [posix.normalize(each)];
  const prune = [...sparedIn(posix.normalize(path), claims, keep, asWritten).named].map((name) =>
    name.replace(/[\\*?[]/g, '\\$&'),
  );
  const [found, items] = await Promise.all([
    inspectTarget(host, { path }),
    host.getFact(Tree, { path, prune: [...prune, ...keep].map((pattern) => pattern.replace(/\/+$/, '')) }),
  ]);
  if (found.entry?.type !== 'directory') return [];
  if (found.links.length > 0)
    throw new OperationError(
      `${path} is a link, and purge does not go through one. If ${found.path} is meant, name that.`,
    );
  const root = found.path;
  if (root === '/') throw new OperationError(`Refusing to purge ${path}, which is /.`);
  const names = [...items.keys()];
  // Usually nothing is left over, and then the host need not be asked where the deploy's paths lead.
  if (straysAmong(root, names, sparedIn(posix.normalize(path), claims, keep, asWritten)).length === 0) return [];

  const [resolve, mounts] = await Promise.all([resolver(host, claims, preview), mountsIn(host, found, items)]);
  const spared = sparedIn(root, claims, keep, resolve);
  const strays = straysAmong(root, names, { ...spared, named: new Set([...spared.named, ...mounts]) });
  if (strays.length === 0) return [];

  const filler = claims.find(
    ({ fills, adjoins }) =>
      adjoins.flatMap(resolve).includes(root) || fills.some((area) => covers(area, root, resolve)),
  );
  const doubt = filler
    ? `"${filler.title}" may write there under names that it does not tell`
    : unrecorded.length > 0 && `this run does not see all the steps of ${listed(unrecorded.map(({ name }) => name))}`;
  if (doubt && purge !== 'force') {
    const advice = "To purge all the same, name what must stay in `keep`, and write `purge: 'force'`.";
    state.warn(`files.directory leaves ${listed(strays)} in ${path}, since ${doubt}. ${advice}`, host);
    return [];
  }
  return strays.map((name) => {
    const held = names.flatMap((other) => (other.startsWith(`${name}/`) ? other.slice(name.length + 1) : []));
    return removal(childPath(root, name), (items.get(name) as TreeItem).entry, held);
  });
}

function sparedIn(root: string, claims: readonly Claims[], patterns: readonly string[], resolve: Resolve): Spared {
  const prefix = root.replace(/\/*$/, '/');
  const inside = (paths: readonly string[]): string[] =>
    paths
      .flatMap(resolve)
      .flatMap((path) => (path.startsWith(prefix) && path.slice(prefix.length).replace(/\/$/, '')) || []);
  const named = claims.flatMap((each) => each.named);
  const backedUp = inside(claims.flatMap((each) => each.backedUp));
  return { named: new Set(inside(named)), backedUp, patterns, endings: named.flatMap((path) => endingOf(path) ?? []) };
}

/** A relative path may start from another directory or another user's home, so only its end says where it leads. */
function endingOf(path: string): string | undefined {
  return path.startsWith('/')
    ? undefined
    : posix.normalize(path).replace(/^(?:(?:~|\.\.?)(?:\/|$))+|\/$/g, '') || undefined;
}

function covers(area: string, root: string, resolve: Resolve): boolean {
  const ending = endingOf(area);
  if (ending && `${root}/`.includes(`/${ending}/`)) return true;
  return resolve(area).some((path) => `${root}/`.startsWith(path.replace(/\/*$/, '/')));
}

/** Gives each of the deploy's paths as it is written, where it leads, and every link on the way. */
async function resolver(host: Host, claims: readonly Claims[], preview: boolean): Promise<Resolve> {
  const paths = new Set(claims.flatMap(({ named, fills }) => [...named, ...fills]));
  const ways = await Promise.all(
    [...paths].map(async (path): Promise<[string, readonly string[]]> => {
      try {
        return [path, path ? (await host.getFact(Inspect, { path, follow: true })).ways : []];
      } catch (error) {
        // A path that cannot be looked at, or that something pending will make, counts as it is written.
        if (error instanceof FactError || error instanceof OperationError) return [path, []];
        if (preview && error instanceof UnknownError) return [path, []];
        throw error;
      }
    }),
  );
  const known = new Map(ways);
  return (path) => [posix.normalize(path), ...(known.get(path) ?? [])];
}

/** The mount points under a directory. A btrfs subvolume is in no table, but is on another device. */
async function mountsIn(host: Host, { path, entry }: Inspection, items: TreeItems): Promise<string[]> {
  const table = Object.keys(await host.getFact(facts.server.Mounts));
  const deviceOf = (id = ''): string | undefined => /^\d+(?=:)/.exec(id)?.[0];
  const device = deviceOf(entry?.id);
  const foreign = [...items].filter(
    ([, { entry: inner }]) => device && inner.type === 'directory' && (deviceOf(inner.id) ?? device) !== device,
  );
  const mounted = table.flatMap((point) => (point.startsWith(`${path}/`) ? point.slice(path.length + 1) : []));
  return [...mounted, ...foreign.map(([name]) => name)];
}

function listed(names: readonly string[]): string {
  const more = names.length - SHOWN_NAMES;
  return names.slice(0, SHOWN_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
