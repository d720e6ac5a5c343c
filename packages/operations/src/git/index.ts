export { bareRepo } from './bare-repo.ts';
export { config } from './config.ts';
export { repo } from './repo.ts';
export { worktree } from './worktree.ts';
