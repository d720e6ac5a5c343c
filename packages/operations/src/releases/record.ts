import type { Host, Plan } from '@fig-deploy/core';
import { parseRecord, type ReleaseRecord, type ReleaseState, recordPath, recordText } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';

export async function* editRecord(host: Host, path: string, edit: (record: ReleaseRecord) => ReleaseRecord): Plan {
  yield* editFile(host, { path: recordPath(path) }, (text) => recordText(edit(parseRecord(path, text))));
}

/** Makes a release the newest, with this state. An earlier try at it no longer counts. */
export function withNewest({ releases, trying }: ReleaseRecord, version: string, state: ReleaseState): ReleaseRecord {
  return {
    releases: [...releases.filter((each) => each.version !== version), { version, state }],
    trying: trying === version ? undefined : trying,
  };
}

export function withState(record: ReleaseRecord, versions: readonly string[], state: ReleaseState): ReleaseRecord {
  const releases = record.releases.map((each) => (versions.includes(each.version) ? { ...each, state } : each));
  return { ...record, releases };
}
