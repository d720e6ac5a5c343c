import { arg, fact } from '@fig-deploy/core';
import type { EntryType, FileEntry } from './entry.ts';
import { pathArg } from './path.ts';
import { throughView } from './preview/foresee.ts';
import type { View } from './preview/view.ts';

export const PATH = {
  /** The path on the host. It may be relative to the working directory, or start with `~/`. */
  path: pathArg(),
};

/**
 * Whatever is at a path, or `null` if there is nothing. A path that may not be looked at is an error.
 * @sampleOnly the BSD and macOS form of `stat`; GNU, uutils and BusyBox are tested on real hosts.
 */
export const Stat = fact({
  name: 'files.Stat',
  args: {
    ...PATH,
    /** Describe what a symbolic link leads to, rather than the link. */
    follow: arg.boolean().default(false),
  },
  ...throughView(
    'files.Stat',
    async ({ path, follow }: { path: string; follow: boolean }, view): Promise<FileEntry | null> => {
      return (await view.locate({ path }, follow)).entry;
    },
  ),
});

/** The regular file at a path, following links; `null` if there is nothing, or something else. */
export const File = fact({ name: 'files.File', args: PATH, ...throughView('files.File', entryOfType('file')) });

/** The directory at a path, following links; `null` if there is nothing, or something else. */
export const Directory = fact({
  name: 'files.Directory',
  args: PATH,
  ...throughView('files.Directory', entryOfType('directory')),
});

/** The symbolic link at a path, with its `target`; `null` if there is nothing, or something else. */
export const Link = fact({ name: 'files.Link', args: PATH, ...throughView('files.Link', entryOfType('link')) });

/** The socket at a path, following links; `null` if there is nothing, or something else. */
export const Socket = fact({ name: 'files.Socket', args: PATH, ...throughView('files.Socket', entryOfType('socket')) });

function entryOfType(type: EntryType): (args: { path: string }, view: View) => Promise<FileEntry | null> {
  return async ({ path }, view) => {
    const { entry } = await view.locate({ path }, type !== 'link');
    return entry?.type === type ? entry : null;
  };
}
