import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { type CommandResult, type ShellCommand, type StagedPart, type Stager, sh } from '@fig-deploy/core';
import { byteWord, childPath, TEMPORARY_PREFIX } from '@fig-deploy/facts';
import { commitItem, commitLink } from './commit.ts';
import type { Item, Placed } from './item.ts';
import { prepareIn } from './prepare.ts';

// Keeps the arguments of one chown or stat well under every system's limit.
const MOST_NAME_BYTES = 96 * 1024;

/** Stages new files, directories and links, and new versions of those files. Whatever was there before is not its business. */
export const FILE_STAGER: Stager = {
  fitter() {
    const written = new Set<string>();
    let bytes = 0;
    return (part) => {
      const item = itemOf(part);
      const isNew = item.type !== 'file' || item.replaces === null;
      const fits = isNew !== written.has(item.path);
      written.add(item.path);
      bytes += item.path.length + 32;
      return fits && bytes <= MOST_NAME_BYTES;
    };
  },

  async stage(parts, run) {
    const items = parts.map(itemOf);
    const placed = place(items);
    const anchors = [...new Set(placed.flatMap((item) => item?.anchor ?? []))];
    const label = `stage ${parts.length} changes to files`;
    const { ready, workspaces } = await prepare(anchors, placed, (script) =>
      run(script.with({ label, unlisted: true })),
    );
    return {
      ready,
      commit(at) {
        const [item, waiting] = [items[at] as Item, placed[at]];
        if (item.type === 'link') return commitLink(item.path, item.target);
        return commitItem(waiting as Placed, workspaces[anchors.indexOf(waiting?.anchor ?? '')] as string);
      },
      discard: workspaces.length > 0 ? sh`cd /; rm -rf ${workspaces.map(byteWord)}` : sh``,
    };
  },
};

/** Gives a workspace for each anchor, or after a failure those that were made. */
async function prepare(
  anchors: readonly string[],
  placed: readonly (Placed | undefined)[],
  run: (script: ShellCommand) => Promise<CommandResult>,
): Promise<{ ready: boolean; workspaces: string[] }> {
  const scripts = anchors.map((anchor) =>
    prepareIn(
      anchor,
      placed.filter((item): item is Placed => item?.anchor === anchor),
    ),
  );
  if (anchors.length === 0 || scripts.includes(undefined)) return { ready: anchors.length === 0, workspaces: [] };
  const { exitCode, stdout } = await run(sh.join(scripts.map((each) => sh`(${each ?? []}) || exit`)));
  const names = stdout.split('\n').filter((line) => line.startsWith(TEMPORARY_PREFIX) && !line.includes('/'));
  return {
    ready: exitCode === 0 && names.length === anchors.length,
    workspaces: names.slice(0, anchors.length).map((name, at) => childPath(anchors[at] as string, name)),
  };
}

function itemOf(part: StagedPart): Item {
  return (part as StagedPart & { item: Item }).item;
}

/** Gives each destination directory a folder in its workspace, and one more for each further version of a file. */
function place(items: readonly Item[]): (Placed | undefined)[] {
  // Unknown to others, so that no directory that they could put in a workspace's place holds these names.
  const token = randomUUID().slice(0, 8);
  const earlier = new Map<string, { item: Placed; version: number }>();
  const folders = new Map<string, string>();
  return items.map((item) => {
    if (item.type === 'link') return undefined;
    const parent = posix.dirname(item.path);
    const before = earlier.get(item.path);
    const version = before ? before.version + 1 : 0;
    const folder = folders.get(`${version} ${parent}`) ?? `${token}.${folders.size}`;
    folders.set(`${version} ${parent}`, folder);
    const placed: Placed = {
      ...item,
      // A new version keeps what the one before it was given.
      user: item.user ?? before?.item.user,
      group: item.group ?? before?.item.group,
      mode: item.mode ?? before?.item.mode,
      anchor: earlier.get(parent)?.item.anchor ?? parent,
      spot: `./${folder}/${posix.basename(item.path)}`,
    };
    earlier.set(item.path, { item: placed, version });
    return placed;
  });
}
