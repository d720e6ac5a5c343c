import { resolve } from 'node:path';
import { deployDirectories } from '@fig-deploy/core';

/**
 * The local files that match, sorted, as paths from the deploy file's folder or from `cwd` under it. `**` crosses
 * folders, hidden files match too, and a pattern that starts with `!` leaves files out.
 * @example
 * const names = await files.glob('*.conf', { cwd: 'conf.d' });
 * files.builder({ items: names.map((name) => ({ path: `/etc/app/${name}`, action: 'copy', src: `conf.d/${name}` })) });
 */
export async function glob(
  patterns: string | readonly string[],
  { cwd = '.' }: { cwd?: string } = {},
): Promise<string[]> {
  const folder = resolve(deployDirectories()[0] ?? '.', cwd);
  const tinyglobby = await import('tinyglobby');
  return (await tinyglobby.glob(patterns, { cwd: folder, dot: true, expandDirectories: false })).sort();
}
