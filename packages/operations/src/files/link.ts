import { posix } from 'node:path';
import { arg, type Host, OperationError, operation, type Plan } from '@fig-deploy/core';
import { type Attributes, Inspect, type Inspection, pathArg } from '@fig-deploy/facts';
import { CREATE_REMOTE_DIR, FORCE, OWNERSHIP, whyNotRemovable } from './arguments.ts';
import { setAttributes } from './change/attributes.ts';
import { makeParents } from './change/directories.ts';
import { hardLink, symbolicLink } from './change/links.ts';
import { inspectPath, inspectTarget, nounFor, surroundingsOf } from './change/look.ts';
import { clearWay, displace, ensureAbsent, type ForceOptions } from './change/removal.ts';
import { pathAndBackup } from './change/touches.ts';
import { clearLeftovers } from './write/workspace.ts';

type LinkOptions = Attributes & ForceOptions & { readonly createRemoteDir: boolean };

/**
 * Makes, changes or removes a link. A symbolic link gets its new target in one step, so it never leads nowhere.
 * @example
 * files.link({ path: '/etc/nginx/sites-enabled/app', target: '../sites-available/app' });
 * files.link({ path: '~/.vimrc', target: '~/dotfiles/vimrc', force: true });
 */
export const link = operation({
  name: 'files.link',
  args: {
    /** The link. */
    path: pathArg(),
    /** What it points to. A relative target is taken from the link's directory, and `~/` is the home directory. */
    target: pathArg().optional(),
    /** Whether it should exist. */
    present: arg.boolean().default(true),
    ...OWNERSHIP,
    /** `false` makes a hard link. */
    symbolic: arg.boolean().default(true),
    ...CREATE_REMOTE_DIR,
    ...FORCE,
  },
  subject: ({ path }) => path,
  verify: true,
  stages: true,
  touches: (args) => pathAndBackup(args.path, args),
  check: ({ path, present, target }) =>
    whyNotRemovable(path) ?? (present && !target ? 'target is required.' : undefined),
  async *plan({ path, target = '', present, symbolic, ...wanted }, { host }) {
    const [found, home] = await Promise.all([
      inspectPath(host, { path }),
      /^~(\/|$)/.test(target) ? host.getFact(Inspect, { path: '~', follow: true }) : undefined,
    ]);
    if (!present) return yield* ensureAbsent(host, found, symbolic ? 'link' : 'file', wanted);
    const written = home ? posix.join(home.path, target.slice(1)) : target;
    yield* (symbolic ? ensureSymbolic : ensureHard)(host, found, written, wanted);
  },
});

async function* ensureSymbolic(host: Host, found: Inspection, target: string, wanted: LinkOptions): Plan {
  const old = found.entry?.type === 'link' ? found.entry : null;
  if (old?.target === target) {
    yield* clearLeftovers(found);
    if (!(yield* setAttributes(found, wanted))) host.noop(`${found.path} already points to ${target}`);
    return;
  }
  const around = await surroundingsOf(host, found);
  if (found.entry && !old && wanted.force) {
    refuseOwnTarget(found, await host.getFact(Inspect, { path: targetPath(found, target), follow: true }));
  }
  if (!old) yield* clearWay(host, found, 'link', wanted);
  yield symbolicLink({ path: found.path, entry: old }, target, yield* makeParents(found, around, wanted), wanted);
}

async function* ensureHard(host: Host, found: Inspection, target: string, wanted: LinkOptions): Plan {
  const original = await inspectTarget(host, {
    path: targetPath(found, target),
  });
  const { entry } = original;
  if (!entry || entry.type === 'directory') {
    const state = entry ? 'is a directory' : 'does not exist';
    throw new OperationError(`${original.path} ${state}, so it cannot have a hard link. Use a symbolic one.`);
  }
  if (found.entry?.id === entry.id) {
    if (!(yield* setAttributes(found, wanted))) host.noop(`${found.path} is already linked to ${target}`);
    return;
  }
  if (found.entry && !wanted.force) {
    throw new OperationError(
      `${found.path} is ${nounFor(found.entry.type)} other than ${original.path}. Add \`force: true\` to move it aside.`,
    );
  }
  refuseOwnTarget(found, original);
  const around = await surroundingsOf(host, found);
  yield* displace(host, found, wanted);
  yield* makeParents(found, around, wanted);
  yield hardLink(found.path, original.path, entry);
  yield* setAttributes({ ...found, entry: { ...entry, links: entry.links + 1 } }, wanted);
}

function targetPath({ path }: Inspection, target: string): string {
  return target.startsWith('/') ? target : posix.join(posix.dirname(path), target);
}

// Easily done through a linked directory, and clearing the way would take the target with it.
function refuseOwnTarget({ path }: Inspection, target: Inspection): void {
  if (!`${target.path}/`.startsWith(`${path}/`)) return;
  throw new OperationError(
    `${path} is, or holds, the link's own target, ${target.path}. Choose another path or target.`,
  );
}
