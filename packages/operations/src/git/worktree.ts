import { arg, type OperationContext, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import {
  areaOf,
  type Checkout,
  facts,
  fileEffects,
  inRepository,
  pathArg,
  pathWord,
  RemoteRef,
  Repository,
} from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { giveTree, keepingOwner, mendOwner, OWNER, requireHarmless } from './ownership.ts';
import { looksLikeCommit } from './revision.ts';
import {
  aheadWarning,
  catchUp,
  changeCheckout,
  commitChange,
  explainGit,
  hasCommit,
  PULLING,
  refName,
} from './update.ts';

/**
 * Adds, updates or removes a linked working tree of a repository. The repository is looked for in this operation's
 * turn, so there is no `assumeRepoExists`.
 *
 * @example
 * git.worktree({ worktree: '/srv/hotfix', repo: '/srv/app', newBranch: 'hotfix', commitish: 'origin/hotfix' });
 */
export const worktree = operation({
  name: 'git.worktree',
  args: {
    /** The working tree's directory. */
    worktree: pathArg(),
    /** The main repository's directory. It is needed to add the working tree. */
    repo: pathArg().optional(),
    /** Add it with a detached HEAD. */
    detached: arg.boolean().default(false),
    /** Add it on a new branch of this name. */
    newBranch: refName.optional(),
    /** The branch, tag or commit that a new working tree starts from. */
    commitish: refName.optional(),
    ...PULLING,
    /** A remote and a branch to pull from, in place of the branch's upstream: `['origin', 'main']`. */
    fromRemoteBranch: arg
      .list(refName)
      .check((pair) => pair.length === 2, "must be a remote and a branch, such as ['origin', 'main']")
      .optional(),
    /** Whether the working tree should exist. */
    present: arg.boolean().default(true),
    /** Add it although its branch is checked out elsewhere; remove it although it has edits. */
    force: arg.boolean().default(false),
    ...OWNER,
  },
  subject: ({ worktree }) => worktree,
  check: ({ detached, newBranch }) =>
    detached && newBranch ? 'Give either `detached` or `newBranch`, not both.' : undefined,
  verify: true,
  touches: ({ worktree, repo = worktree }) => [areaOf(worktree), areaOf(`${repo}/.git`), areaOf(`${repo}/worktrees`)],
  async *plan({ worktree: path, repo, present, force, user, group, ...wanted }, context) {
    const { host, state, preview, checking } = context;
    const [found, owning] = await Promise.all([
      host.getFact(Repository, { repo: path }),
      mendOwner(host, path, { user, group }),
    ]);
    if (found) requireHarmless(found);
    if (!present) {
      if (!found) return host.noop(`${path} is not a working tree`);
      yield inRepository(found.place, sh`git worktree remove ${flags({ '--force': force })} .`).with({
        label: `remove the working tree ${path}`,
        effects: [fileEffects.removed(path)],
        partialEffects: true,
        explain: explainGit(path),
      });
      return;
    }

    const [remote, branch] = wanted.fromRemoteBranch ?? [];
    const from = remote && branch ? { remote, branch } : undefined;
    if (found) {
      const other = otherThanWanted(found, wanted);
      if (other) state.warn(`${path} exists and is left as it is, although it is not ${other}.`, host);
      // The remote may have moved on since the pull.
      const pulling = wanted.pull && !checking ? await pull(context, found, from ?? found.upstream, wanted.rebase) : [];
      host.noop(`${path} is up to date`);
      return yield* [...pulling, ...owning];
    }

    const main = repo === undefined ? null : await host.getFact(Repository, { repo });
    if (!main)
      throw new OperationError(
        `To add ${path}, \`repo\` must name a git repository${repo ? `; ${repo} is none` : ''}.`,
      );
    requireHarmless(main);
    const options = flags({ '-b': wanted.newBranch, '--detach': wanted.detached, '--force': force });
    const add = sh`git worktree add -q ${options} "$tree" ${wanted.commitish ?? []}`;
    // A relative path starts from where the command does, not from the repository.
    yield sh`tree=${pathWord(path)}; case $tree in /*) ;; *) tree=$PWD/$tree ;; esac
${inRepository(main.place, keepingOwner(add))}`.with({
      label: `add the working tree ${path}`,
      explain: explainGit(path),
    });
    const top =
      main.place.owner === undefined ? null : await host.getFact(facts.files.Directory, { path: main.place.repo });
    const owner = { user: user ?? top?.user, group: group ?? top?.group };
    if (owner.user || owner.group) yield giveTree(path, owner);
    // It may start behind its upstream, and the next run must find nothing to do.
    const added = wanted.pull && !preview && (await host.getFact(Repository, { repo: path }));
    const catchingUp = added ? await pull(context, added, from ?? added.upstream, wanted.rebase) : [];
    // It is part of adding the tree, and no plan can know its commit.
    yield* catchingUp.map((command) => command.with({ terms: () => [] }));
  },
});

// These arguments say how a working tree is added.
function otherThanWanted(
  { branch, commit, refs }: Checkout,
  { detached, newBranch, commitish }: { detached: boolean; newBranch?: string; commitish?: string },
): string | undefined {
  if (newBranch) return branch === newBranch ? undefined : `on the branch ${newBranch}`;
  if (detached && branch !== null) return 'detached';
  if (!commitish) return undefined;
  const fixed = refs.get(`refs/tags/${commitish}`) ?? (looksLikeCommit(commitish) ? commitish : undefined);
  if (fixed) return commit?.startsWith(fixed) ? undefined : `at ${commitish}`;
  return !detached && branch !== commitish && refs.has(`refs/heads/${commitish}`)
    ? `on the branch ${commitish}`
    : undefined;
}

async function pull(
  { host, state }: OperationContext,
  tree: Checkout,
  from: Checkout['upstream'],
  rebase: boolean,
): Promise<ShellCommand[]> {
  if (!from) return [];
  const { place } = tree;
  const ref = await host.getFact(RemoteRef, { ...place, remote: from.remote, ref: from.branch });
  if (!ref) throw new OperationError(`The remote ${from.remote} of ${place.repo} has no branch named ${from.branch}.`);
  const tracking = `refs/remotes/${from.remote}/${from.branch}`;
  if (await hasCommit(host, tree, ref.commit)) {
    // A working tree is often there to be committed to, so only a branch that was moved back is worth a word.
    const warning = aheadWarning(tree, tracking, ref.commit, true);
    if (warning) state.warn(warning, host);
    return [];
  }
  return [
    changeCheckout(place, [sh`git fetch -q -- ${from.remote} ${from.branch}`, catchUp(tracking, ref.commit, rebase)], {
      label: `pull ${from.branch} in ${place.repo}`,
      changes: commitChange(place.repo, tree.commit, ref.commit),
    }),
  ];
}
