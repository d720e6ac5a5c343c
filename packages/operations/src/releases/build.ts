import { OperationError, operation } from '@fig-deploy/core';
import { facts, readReleases } from '@fig-deploy/facts';
import { areaOf } from '../files/change/touches.ts';
import { directory } from '../files/directory.ts';
import { link } from '../files/link.ts';
import { remove } from '../files/remove.ts';
import { rename } from '../files/rename.ts';
import { editRecord, withNewest } from './record.ts';

interface Build {
  readonly path: string;
  readonly version: string;
}

export function folderOf({ path, version }: Build): string {
  return `${path}/releases/${version}`;
}

/** Gives a release that is still to be built an empty folder. It changes something exactly if the release is to be built. */
export const startBuild = operation<Build>({
  name: 'releases.deploy',
  touches: ({ path }) => [areaOf(path)],
  async *plan(build, { host }) {
    const { path, version } = build;
    const { live, releases, folders } = await readReleases(host, path);
    const state = releases.find((each) => each.version === version)?.state ?? 'unfinished';
    if (version === live || state !== 'unfinished') return host.noop(`${version} has been built`);
    yield* directory.plan({ path: `${path}/releases` });
    yield* editRecord(host, path, (record) => withNewest(record, version, 'unfinished'));
    if (folders.has(version)) yield* remove.plan({ path: folderOf(build), recursive: true });
    yield* directory.plan({ path: folderOf(build) });
  },
});

/** Links the shared paths into a release, and records that it is whole. */
export const finishBuild = operation<Build & { shared: readonly string[]; leftOut(): string | undefined }>({
  name: 'releases.deploy',
  touches: ({ path }) => [areaOf(path)],
  async *plan(build, { host }) {
    const { path, version } = build;
    const leftOut = build.leftOut();
    if (leftOut) throw new OperationError(`"${leftOut}" was left out, so ${version} is unfinished and cannot go live.`);
    for (const name of build.shared) {
      const [own, shared] = [`${folderOf(build)}/${name}`, `${path}/shared/${name}`];
      const [inRelease, inShared] = await Promise.all(
        [own, shared].map((at) => host.getFact(facts.files.Stat, { path: at })),
      );
      if (!inShared && inRelease && inRelease.type !== 'link') yield* rename.plan({ src: own, dest: shared });
      else if (!inShared) yield* directory.plan({ path: shared });
      const target = `${'../'.repeat(name.split('/').length + 1)}shared/${name}`;
      yield* link.plan({ path: own, target, force: true, forceBackup: false });
    }
    yield* editRecord(host, path, (record) => withNewest(record, version, 'built'));
  },
});
