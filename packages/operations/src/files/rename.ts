import { arg, OperationError, operation } from '@fig-deploy/core';
import { Inspect, pathArg } from '@fig-deploy/facts';
import { CREATE_REMOTE_DIR, whyNotRemovable } from './arguments.ts';
import { makeParents } from './change/directories.ts';
import { inspectPath, surroundingsOf } from './change/look.ts';
import { heldIn, movement, removal } from './change/removal.ts';
import { areaOf } from './change/touches.ts';

/**
 * Gives a file, directory or link on the host a new path. If `src` is gone and `dest` exists, it has been done already.
 * @example
 * files.rename({ src: '/opt/tool-1.2', dest: '/opt/tool' });
 */
export const rename = operation({
  name: 'files.rename',
  args: {
    /** The old path. */
    src: pathArg(),
    /** The new path itself, not the directory to move into. */
    dest: pathArg(),
    /** Replace what is at `dest`, even a whole directory, rather than fail. */
    overwrite: arg.boolean().default(false),
    ...CREATE_REMOTE_DIR,
  },
  subject: ({ src }) => src,
  verify: true,
  touches: ({ src, dest }) => [src, dest].map(areaOf),
  check: ({ src, dest }) => whyNotRemovable(src) ?? whyNotRemovable(dest),
  async *plan({ src, dest, overwrite, createRemoteDir }, { host, state, checking }) {
    const [from, to] = await Promise.all([inspectPath(host, { path: src }), inspectPath(host, { path: dest })]);
    if (to.entry && (!from.entry || from.path === to.path)) return host.noop(`${dest} is already in place`);
    // A program may make its file anew at once. Only with `overwrite` does a `dest` that exists prove nothing.
    if (checking && to.entry) {
      if (overwrite) state.warn(`${src} is there again, or still, after it was moved to ${dest}.`, host);
      return;
    }
    if (!from.entry) throw new OperationError(`Neither ${src} nor ${dest} exists.`);
    if (to.path.startsWith(`${from.path}/`) || from.path.startsWith(`${to.path}/`)) {
      throw new OperationError(`${src} cannot be moved to ${dest}, because one is inside the other.`);
    }
    if (!to.entry) {
      yield* makeParents(to, await surroundingsOf(host, to), { createRemoteDir });
      return yield movement(from.path, to.path);
    }
    if (!overwrite) throw new OperationError(`${dest} exists. Add \`overwrite: true\` to replace it.`);
    const target = from.entry.type === 'link' ? await host.getFact(Inspect, { path: src, follow: true }) : undefined;
    if (target && `${target.path}/`.startsWith(`${to.path}/`)) {
      throw new OperationError(`${src} is a link to ${target.path}, which moving it to ${dest} would destroy.`);
    }
    if (from.entry.id === to.entry.id) {
      if (from.entry.type !== 'directory' && from.entry.links > 1) return yield removal(from.path, from.entry, []);
      throw new OperationError(
        `${src} and ${dest} are one and the same, through a mount or a file system that ignores case. Move it by way of another name.`,
      );
    }
    // Only a file is sure to be replaced in one step: mv would go inside a directory, or a link to one.
    const inOneStep = to.entry.type === 'file' && from.entry.type !== 'directory';
    if (!inOneStep) yield removal(to.path, to.entry, await heldIn(host, to));
    yield movement(from.path, to.path, inOneStep);
  },
});
