import { fileURLToPath } from 'node:url';

/** The absolute path of a file in this repository. */
export function repoPath(relative = '.'): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

export const CLI = repoPath('dist/cli.js');
