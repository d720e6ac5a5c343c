import { operation } from '@fig-deploy/core';
import { readReleases } from '@fig-deploy/facts';
import { areaOf } from '../files/change/touches.ts';
import { remove } from '../files/remove.ts';
import { folderOf } from './build.ts';
import { editRecord, withState } from './record.ts';

/** Removes all but the newest releases, sparing the live one and the one that a rollback would go to. */
export const prune = operation<{ path: string; keep: number }>({
  name: 'releases.deploy',
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, keep }, { host }) {
    const { live, previous, releases } = await readReleases(host, path);
    const others = releases.map(({ version }) => version).filter((version) => version !== live && version !== previous);
    const old = others.slice(0, Math.max(0, releases.length - keep));
    if (old.length === 0) return host.noop('there is no release to remove');
    // First, so that one that is half removed is never taken for whole.
    yield* editRecord(host, path, (record) => {
      const trying = old.includes(record.trying ?? '') ? undefined : record.trying;
      return { ...withState(record, old, 'unfinished'), trying };
    });
    for (const version of old) yield* remove.plan({ path: folderOf({ path, version }), recursive: true });
    yield* editRecord(host, path, (record) => ({
      ...record,
      releases: record.releases.filter(({ version }) => !old.includes(version)),
    }));
  },
});
