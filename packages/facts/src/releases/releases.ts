import { fact, type Host } from '@fig-deploy/core';
import { FileContents } from '../files/contents.ts';
import { lastName, namesIn, pathArg } from '../files/path.ts';
import { Stat } from '../files/stat.ts';
import { Tree } from '../files/tree.ts';
import { parseRecord, type Release, type ReleaseRecord, recordPath, settled } from './record.ts';

export interface ReleasesValue {
  /** The version that `current` leads to, or `null`. */
  readonly live: string | null;
  /** Where `releases.rollback` would go: the last good release besides the live one, or `null`. */
  readonly previous: string | null;
  /** The recorded releases that are on the host, oldest first. */
  readonly releases: readonly Release[];
}

/**
 * What `releases.deploy` has left in a folder.
 * @example
 * const { live, previous } = await host.getFact(facts.releases.Releases, { path: '/srv/app' });
 */
export const Releases = fact({
  name: 'releases.Releases',
  args: {
    /** The folder that holds `releases/` and `current`. */
    path: pathArg(),
  },
  async derive({ path }, { host }): Promise<ReleasesValue> {
    const { live, previous, releases } = await readReleases(host, path);
    return { live, previous, releases };
  },
});

export interface ReleasesOnHost extends ReleasesValue {
  readonly record: ReleaseRecord;
  /** Every name in `releases/`. */
  readonly folders: ReadonlySet<string>;
}

export async function readReleases(host: Host, path: string): Promise<ReleasesOnHost> {
  const [text, current, items] = await Promise.all([
    host.getFact(FileContents, { path: recordPath(path) }),
    host.getFact(Stat, { path: `${path}/current` }),
    host.getFact(Tree, { path: `${path}/releases`, maxdepth: 1 }),
  ]);
  const record = parseRecord(path, text);
  const folders = new Set(items.keys());
  const target = current?.target ?? '';
  const live = namesIn(target).at(-2) === 'releases' && folders.has(lastName(target)) ? lastName(target) : null;
  const releases = settled(record, live).filter(({ version }) => folders.has(version));
  const previous = releases.findLast(({ version, state }) => state === 'good' && version !== live)?.version ?? null;
  return { live, previous, releases, record, folders };
}
