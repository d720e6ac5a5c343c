export {
  isReleaseName,
  parseRecord,
  type Release,
  type ReleaseRecord,
  type ReleaseState,
  recordPath,
  recordText,
  settled,
} from './record.ts';
export { type ReleasesOnHost, readReleases } from './releases.ts';
