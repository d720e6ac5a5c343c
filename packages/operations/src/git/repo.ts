import { arg, operation, type ShellCommand, secret, sh } from '@fig-deploy/core';
import {
  areaOf,
  fileEffects,
  inRepository,
  parseSource,
  pathArg,
  pathWord,
  Repository,
  StaleSubmodules,
} from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { keyscan } from '../ssh/keyscan.ts';
import { checkOutcome } from './outcome.ts';
import { giveTree, mendOwner, OWNER, requireHarmless } from './ownership.ts';
import { commitSteps, DEFAULT_BRANCH, looksLikeCommit, moveTo } from './revision.ts';
import { changeCheckout, commitChange, explainGit, PULLING, refName, termOf } from './update.ts';

// What --no-local does for a clone, which `git submodule` has no option for.
const NO_HARD_LINKS = 'url.file:///.insteadOf=/';

/**
 * Clones a repository, or brings a clone to a branch, a tag or a commit. The host asks the remote what is new without
 * fetching, so the preview names the commit, and nothing new is no change.
 *
 * Root may update a clone that belongs to another user: its hooks are then not run, settings in it that name programs
 * are refused, and new files go to its owner. That does not stop an owner who alters the clone while git runs; if you
 * do not trust them, use `sudoUser`.
 *
 * @example
 * git.repo({ src: 'https://git.example.com/app.git', dest: '/srv/app', branch: 'v1.4.0', user: 'app', group: 'app' });
 */
export const repo = operation({
  name: 'git.repo',
  args: {
    /**
     * The repository's address, or its absolute path on the host. A password or token in an HTTP address is masked in
     * output, and reaches git through its environment: it is in no command line, and is not stored in the clone.
     */
    src: arg.name().transform((src) => {
      for (const hidden of parseSource(src).secrets) secret(hidden);
      return src;
    }),
    /** The clone's directory. It must be missing or empty, unless it is a clone already. */
    dest: pathArg(),
    /**
     * A branch, a tag, a commit id, or `'HEAD'` to follow the remote's default branch. Without it the clone stays on its
     * branch, at first the default one.
     */
    branch: refName.optional(),
    ...PULLING,
    /**
     * Discard local commits and edits to tracked files, and follow a branch that was rewritten or moved back. Without it,
     * a clone that is ahead of its remote stays so, with a warning.
     */
    force: arg.boolean().default(false),
    /** Fetch only this many of the latest commits of a new clone, branch or tag. A clone with all of its history keeps it. */
    depth: arg
      .integer()
      .check((depth) => depth >= 1, 'must be 1 or more')
      .optional(),
    ...OWNER,
    /** First add the server of an SSH address to known_hosts, as `ssh.keyscan` does. */
    sshKeyscan: arg.boolean().default(false),
    /** Check out the submodules too. */
    updateSubmodules: arg.boolean().default(false),
    /** With `updateSubmodules`, also the submodules of submodules. */
    recursiveSubmodules: arg.boolean().default(false),
  },
  subject: ({ dest }) => dest,
  check({ src, sshKeyscan, force, rebase }) {
    if (!/^(\/|[^-/][^/]*:)/.test(src))
      return '`src` must be a URL, user@server:path, or an absolute path on the host.';
    if (sshKeyscan && !sshServerOf(src)) return '`sshKeyscan` needs an SSH address in `src`.';
    return force && rebase
      ? 'Give either `force`, which drops local commits, or `rebase`, which keeps them.'
      : undefined;
  },
  verify: true,
  touches: ({ dest }) => [areaOf(dest)],
  async *plan({ src, dest, user, group, sshKeyscan, recursiveSubmodules, ...wanted }, context) {
    const { host, state, checking } = context;
    const { depth, force, updateSubmodules } = wanted;
    if (recursiveSubmodules && !updateSubmodules)
      state.warn(`\`recursiveSubmodules\` does nothing for ${dest} without \`updateSubmodules: true\`.`);
    const { url } = parseSource(src);
    const [found, owning] = await Promise.all([
      host.getFact(Repository, { repo: dest }),
      mendOwner(host, dest, { user, group }),
    ]);
    const server = sshKeyscan && sshServerOf(src);
    if (server) yield* keyscan.plan(server);
    const recursive = flags({ '--recursive': recursiveSubmodules });
    const submodules = updateSubmodules
      ? [
          sh`git submodule --quiet sync ${recursive}`,
          sh`git -c ${NO_HARD_LINKS} submodule --quiet update --init ${flags({ '--force': force })} ${recursive}`,
        ]
      : [];

    if (!found) {
      const steps = sh.join([...cloneSteps(url, dest, wanted.branch, depth), ...submodules], ' && ');
      const label = `clone ${url} into ${dest}`;
      yield inRepository({ src }, steps).with({
        label,
        terms: () => [termOf(label, [steps])],
        effects: [fileEffects.unknown(dest, 'git has not cloned it yet')],
        explain: explainGit(dest),
      });
      if (user || group) yield giveTree(dest, { user, group });
      return;
    }

    if (checking) {
      checkOutcome(context, found, { url, ...wanted });
      return yield* owning;
    }

    requireHarmless(found);
    const place = { ...found.place, src };
    const move = await moveTo(context, { ...found, place }, { url, ...wanted });
    const stale =
      !move && updateSubmodules && (await host.getFact(StaleSubmodules, { ...place, recursive: recursiveSubmodules }));
    const origin = found.config.get('remote.origin.url');
    if (origin !== url) {
      const step = sh`git remote ${origin === undefined ? 'add' : 'set-url'} origin ${url}`;
      yield changeCheckout(place, [step], { label: `point ${dest} at ${url}` });
    }
    if (move) {
      const changes = commitChange(dest, found.commit, move.commit);
      const loss = move.discards ? [{ text: `discard the edits to tracked files in ${dest}` }] : [];
      const steps = [...move.steps, ...submodules];
      const label = `${move.label} in ${dest}`;
      yield changeCheckout(place, steps, {
        label,
        changes: [...changes, ...loss.map(({ text }) => ({ kind: 'note', text }) as const)],
        // With `force`, commits that are made after the approval would be lost too.
        terms: () => [termOf(label, force ? [...steps, sh`${found.commit ?? []}`] : steps), ...loss],
      });
    } else if (stale) yield changeCheckout(place, submodules, { label: `update the submodules of ${dest}` });
    else host.noop(`${dest} is up to date`);
    yield* owning;
  },
});

function cloneSteps(url: string, dest: string, branch: string | undefined, depth: number | undefined): ShellCommand[] {
  const isCommit = branch !== undefined && looksLikeCommit(branch);
  // Objects that were hard links into a local source would change owner with the clone.
  const options = flags({
    '--no-local': true,
    '--origin': 'origin',
    '--branch': !isCommit && branch !== DEFAULT_BRANCH && branch,
    '--depth': depth,
  });
  const path = pathWord(dest);
  return [
    sh`git clone -q ${options} -- ${url} ${path}`,
    sh`cd ${path}`,
    ...(isCommit ? commitSteps(branch, depth) : []),
  ];
}

function sshServerOf(src: string): { hostname: string; port?: number } | undefined {
  const [, name, port] =
    /^(?:git\+)?ssh:\/\/(?:[^/@]*@)?(\[.+?\]|[^/:]+)(?::(\d+))?\//.exec(src) ??
    /^(?:[^/@:]*@)?(\[.+?\]|[^/:]+):(?!\/\/)/.exec(src) ??
    [];
  return name ? { hostname: name.replace(/[[\]]/g, ''), port: port ? Number(port) : undefined } : undefined;
}
