import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { areaOf, childPath, facts, fileEffects, pathArg, pathWord } from '@fig-deploy/facts';
import { directory } from '../files/directory.ts';
import { giveTree, mendOwner, OWNER } from './ownership.ts';
import { explainGit } from './update.ts';

/**
 * Creates or removes a bare repository.
 *
 * @example
 * git.bareRepo({ path: '/srv/git/app.git', user: 'git', group: 'git' });
 */
export const bareRepo = operation({
  name: 'git.bareRepo',
  args: {
    /** The repository's directory. */
    path: pathArg(),
    ...OWNER,
    /** Whether the repository should exist. A directory that is not a bare repository is never removed. */
    present: arg.boolean().default(true),
  },
  subject: ({ path }) => path,
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, present, ...owner }, { host }) {
    const [top, head, objects] = await Promise.all(
      [path, childPath(path, 'HEAD'), childPath(path, 'objects')].map((inner) =>
        host.getFact(facts.files.Stat, { path: inner, follow: true }),
      ),
    );
    const owning = present ? await mendOwner(host, path, owner) : [];
    const exists = head && objects;
    if (!present) {
      if (top && !exists)
        throw new OperationError(`${path} is not a bare repository. To remove it anyway, use files.directory.`);
      yield* directory.plan({ path, present });
    } else if (exists) {
      host.noop(`${path} exists`);
      yield* owning;
    } else {
      yield sh`git init -q --bare ${pathWord(path)}`.with({
        label: `create the bare repository ${path}`,
        effects: [fileEffects.unknown(path, 'git has not created it yet')],
        explain: explainGit(path),
      });
      if (owner.user || owner.group) yield giveTree(path, owner);
    }
  },
});
