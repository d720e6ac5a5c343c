import { FactError, fact } from '@fig-deploy/core';
import { pathArg } from './path.ts';
import { Stat } from './stat.ts';

/**
 * Whether `src` was written in a later second than `path`, or `path` does not exist: the test that `make` uses. Both
 * are on the host, and `src` must exist.
 */
export const NewerThan = fact({
  name: 'files.NewerThan',
  args: {
    /** The source, such as `main.c`. */
    src: pathArg(),
    /** What is made from it, such as `main.o`. */
    path: pathArg(),
  },
  async derive({ src, path }, { host }): Promise<boolean> {
    const [source, made] = await Promise.all(
      [src, path].map((each) => host.getFact(Stat, { path: each, follow: true })),
    );
    if (!source) throw new FactError(`${src} does not exist, so its age cannot be compared with that of ${path}.`);
    return !made || source.mtime > made.mtime;
  },
});
