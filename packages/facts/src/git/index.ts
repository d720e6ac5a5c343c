export { GitConfig } from './config.ts';
export { GitBranch, GitCommit, GitTag, GitTrackingBranch } from './repository.ts';
