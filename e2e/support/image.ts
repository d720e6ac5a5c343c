import { repoPath } from './paths.ts';
import { output } from './run.ts';

export type ImageName = 'debian' | 'busybox' | 'tools';

const tags = new Map<ImageName, Promise<string>>();

/** The tag of a test image, which is built first if it is missing. */
export function image(name: ImageName): Promise<string> {
  const tag = tags.get(name) ?? output([repoPath('scripts/test-image'), name]);
  tags.set(name, tag);
  return tag;
}
