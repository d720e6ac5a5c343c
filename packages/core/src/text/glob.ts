import { escapeRegExp } from './secret.ts';

/** Matches whole names, where `*` is any text and `?` any character. Names are not paths: `/` is not special. */
export function nameMatcher(glob: string): (name: string) => boolean {
  const source = escapeRegExp(glob).replaceAll('\\*', '.*').replaceAll('\\?', '.');
  const pattern = new RegExp(`^${source}$`, 's');
  return (name) => pattern.test(name);
}
