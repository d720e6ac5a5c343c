import { posix } from 'node:path';
import { arg, type Host, OperationError, operation, sh } from '@fig-deploy/core';
import { byteWord, facts, type Inspection, lastName, pathArg, Tree, type TreeItem } from '@fig-deploy/facts';
import { ownerArg, VALIDATE } from './arguments.ts';
import { afterChown } from './change/attributes.ts';
import { inspectPath, inspectTarget, nounFor } from './change/look.ts';
import { versionOf } from './change/terms.ts';
import { areaOf } from './change/touches.ts';
import { reconcileTree } from './tree/reconcile.ts';
import type { WantedItem } from './tree/wanted.ts';

type Items = Map<string, TreeItem>;

/**
 * Copies a file, directory or link on the host into a directory, under the same name. Only what differs is copied.
 * Modes are kept, except setuid and setgid on files; links stay links.
 * @example
 * files.copy({ src: '/usr/share/doc/app/examples/app.conf', dest: '/etc/app' });
 */
export const copy = operation({
  name: 'files.copy',
  args: {
    /** What to copy. */
    src: pathArg(),
    /** The directory to copy it into. It is made if it is missing. */
    dest: pathArg(),
    /** Replace files that exist and differ, rather than fail. */
    overwrite: arg.boolean().default(false),
    /** The owner of the copies. */
    user: ownerArg().optional(),
    /** The group of the copies. */
    group: ownerArg().optional(),
    ...VALIDATE,
  },
  subject: ({ src }) => src,
  verify: true,
  touches: ({ src, dest }) => [areaOf(`${dest}/${lastName(src)}`)],
  check: ({ src }) => (['', '..', '~'].includes(lastName(src)) ? 'src must end in a name.' : undefined),
  async *plan({ src, dest, overwrite, ...options }, context) {
    const { host, checking } = context;
    const name = lastName(src);
    const [found, from, to] = await Promise.all([
      inspectTarget(host, { path: dest }),
      listWithTop(host, src, name),
      listWithTop(host, `${dest}/${name}`, name),
    ]);
    if (!from.top.entry) throw new OperationError(`${src} does not exist.`);
    if (`${to.top.path}/`.startsWith(`${from.top.path}/`))
      throw new OperationError(`${src} cannot be copied into itself.`);
    const origin = posix.dirname(from.top.path);
    if (!checking)
      await Promise.all([
        hashRest(host, origin, from.items, to.items),
        hashRest(host, found.path, to.items, from.items),
      ]);
    const wanted = new Map([...from.items].map(([each, item]) => [each, copyOf(posix.join(origin, each), item)]));
    const root = { found, items: to.items, whenNew: {}, whenOld: {} };
    const existing = overwrite ? 'replace' : 'refuse';
    if (!(yield* reconcileTree(context, root, wanted, { ...options, origin, existing, checking })))
      host.noop(`${to.top.path} is up to date`);
  },
});

async function listWithTop(host: Host, path: string, name: string): Promise<{ top: Inspection; items: Items }> {
  const [top, inside] = await Promise.all([
    inspectPath(host, { path, size: 0, cheaply: true }),
    host.getFact(Tree, { path, sizes: [], follow: false }),
  ]);
  const items: Items = new Map(top.entry ? [[name, { entry: top.entry, sha256: top.smallSha256 }]] : []);
  for (const [inner, item] of inside) items.set(`${name}/${inner}`, item);
  return { top, items };
}

// Of the files that the listing did not hash, only those that could equal their counterpart are worth it.
async function hashRest(host: Host, root: string, items: Items, others: Items): Promise<void> {
  const hashing = [...items].map(async ([name, { entry, sha256 }]) => {
    const other = others.get(name)?.entry;
    if (entry.type !== 'file' || sha256 || other?.type !== 'file') return;
    if (entry.size !== other.size && Math.min(entry.size, other.size) >= 0) return;
    items.set(name, {
      entry,
      sha256: (await host.getFact(facts.files.Sha256File, { path: posix.join(root, name) })) ?? undefined,
    });
  });
  await Promise.all(hashing);
}

function copyOf(path: string, { entry, sha256 }: TreeItem): WantedItem {
  const { type, size, target = '' } = entry;
  if (type === 'link') return { type, target };
  if (type === 'directory') return { type, mode: entry.mode };
  if (type !== 'file') throw new OperationError(`${path} is ${nounFor(type)}, which cannot be copied.`);
  const content = {
    producer: sh`cat ${byteWord(path)}`,
    copyOf: { path, id: entry.id },
    source: `${path} ${versionOf(entry, sha256)}`,
    size: size < 0 ? undefined : size,
    sha256: sha256 ? () => sha256 : undefined,
  };
  return { type, mode: afterChown(entry).mode, content };
}
