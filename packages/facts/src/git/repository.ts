import {
  arg,
  type Fact,
  fact,
  type Host,
  type InputOf,
  MissingCommandError,
  OperationError,
  sh,
  splitLines,
  toError,
} from '@fig-deploy/core';
import { areaOf } from '../area-of.ts';
import { Stat } from '../files/index.ts';
import { Creator, childPath, pathArg, pathWord } from '../files/internal.ts';
import { partsOf, unknownLine } from '../tool-output.ts';
import { AS_GUEST, type GitPlace } from './command.ts';

/** What a repository holds and has checked out. */
export interface Checkout {
  readonly place: GitPlace & { readonly repo: string };
  /** `null` before the first commit. */
  readonly commit: string | null;
  /** `null` when HEAD is detached. */
  readonly branch: string | null;
  /** The commit of every branch, remote-tracking branch and tag, by its full name. */
  readonly refs: ReadonlyMap<string, string>;
  /** The repository's own settings. */
  readonly config: ReadonlyMap<string, string>;
  /** The names of its settings and of its submodules'. */
  readonly settingNames: readonly string[];
  readonly upstream?: { readonly remote: string; readonly branch: string };
}

const NO_GIT = 'no-git';

// None of these commands runs a program that the repository's settings name. It finds the owner itself, so that the
// same request serves before and after a clone or a change of owner.
const Contents = fact({
  name: 'git.Contents',
  args: { repo: arg.name() },
  command: ({ repo }) => sh`cd ${pathWord(repo)} 2>/dev/null || exit 0
inner=.git; [ -e .git ] || { inner=HEAD; [ -e HEAD ] && [ -e objects ] || exit 0; }
command -v git >/dev/null || { echo ${NO_GIT}; exit 0; }
for part in $inner .; do [ -O $part ] || { set -- $(ls -ndL $part); export SUDO_UID=$3; }; done
export GIT_OPTIONAL_LOCKS=0
git() { command git ${AS_GUEST.flatMap((setting) => ['-c', setting])} "$@"; }
dirs=$(git rev-parse --git-dir --git-common-dir) || exit
git show-ref --head -d || [ $? = 1 ] || exit; printf '\0\0'
git symbolic-ref -q HEAD || [ $? = 1 ] || exit; printf '\0\0'
printf '%s\n' "$dirs" | uniq | while IFS= read -r dir; do
  set -- "$dir"/config.worktree*; [ -e "$1" ] || shift; [ ! -d "$dir/modules" ] || set -- "$@" "$dir/modules"
  [ $# = 0 ] || find -L "$@" -name objects -prune -o -type f -name 'config*' -exec git config --name-only --list --file {} \; || exit
done || exit
printf '\0\0'; git config --local --list -z`,
  process([first], { stdout }): Omit<Checkout, 'place'> | null {
    if (first === undefined) return null;
    if (first === NO_GIT)
      throw new MissingCommandError('git.Contents needs `git`, which is not installed or not on PATH.');
    const [refLines = '', head = '', names = '', settings] = stdout.toString().split('\0\0');
    if (settings === undefined) throw unknownLine('git', first);
    // The line for the commit behind an annotated tag follows the tag's own, and replaces it.
    const refs = new Map(
      splitLines(refLines).map(
        (line) => partsOf(line, /^([\da-f]{40,}) (.+?)(?:\^\{\})?$/, 'git show-ref').reverse() as [string, string],
      ),
    );
    const config = new Map(parseSettings(settings));
    const branch = /^refs\/heads\/(.+)/.exec(head)?.[1] ?? null;
    const remote = config.get(`branch.${branch}.remote`);
    const merged = config.get(`branch.${branch}.merge`)?.replace(/^refs\/heads\//, '');
    return {
      commit: refs.get('HEAD') ?? null,
      branch,
      refs,
      config,
      settingNames: [...config.keys(), ...names.split('\n').filter((name) => name && name !== 'core.worktree')],
      upstream: branch && remote && merged ? { remote, branch: merged } : undefined,
    };
  },
  dependsOn: ({ repo }, found) => (found === undefined ? ['packages', '/'] : [areaOf(repo)]),
});

/** Reads what `git config -z` lists. A key without a value means true. */
export function parseSettings(text: string): [string, string][] {
  return [...text.matchAll(/([^\0\n]+)(?:\n([^\0]*))?\0/g)].map(([, key = '', value = 'true']) => [key, value]);
}

const REPO = {
  /** The repository's directory. */
  repo: pathArg(),
};

/** The repository at exactly this path, bare or not, or `null`. */
export const Repository = fact({
  name: 'git.Repository',
  args: REPO,
  async derive({ repo }, { host }): Promise<Checkout | null> {
    const [place, contents] = await Promise.all([placeOf(host, repo), host.getFact(Contents, { repo }).catch(toError)]);
    // A preview may know that the repository will be gone by then.
    if (!place) return null;
    if (contents instanceof Error) throw contents;
    if (!contents) throw new OperationError(`git cannot enter the repository ${repo}.`);
    return { ...contents, place };
  },
});

export async function placeOf(host: Host, repo: string): Promise<Checkout['place'] | null> {
  const [account, top, inner, head, objects] = await Promise.all([
    host.getFact(Creator),
    host.getFact(Stat, { path: repo, follow: true }),
    ...['.git', 'HEAD', 'objects'].map((name) => host.getFact(Stat, { path: childPath(repo, name), follow: true })),
  ]);
  if (!top || !(inner || (head && objects))) return null;
  const owner = [top, inner ?? head].find((entry) => entry && entry.uid !== account.uid)?.uid;
  return { repo, owner };
}

/** The branch that is checked out; `null` if HEAD is detached or there is no repository. */
export const GitBranch: Fact<InputOf<typeof REPO>, string | null> = about(
  'git.GitBranch',
  (found) => found?.branch ?? null,
);

/** The full id of the commit that is checked out; `null` if there is none, or no repository. */
export const GitCommit: Fact<InputOf<typeof REPO>, string | null> = about(
  'git.GitCommit',
  (found) => found?.commit ?? null,
);

/** The names of the repository's tags. */
export const GitTag: Fact<InputOf<typeof REPO>, string[]> = about('git.GitTag', (found) =>
  [...(found?.refs.keys() ?? [])].flatMap((name) => /^refs\/tags\/(.+)/.exec(name)?.[1] ?? []),
);

/** What the current branch pulls from, such as `origin/main`, or `null`. */
export const GitTrackingBranch: Fact<InputOf<typeof REPO>, string | null> = about('git.GitTrackingBranch', (found) =>
  found?.upstream ? `${found.upstream.remote}/${found.upstream.branch}` : null,
);

function about<Value>(name: string, pick: (found: Checkout | null) => Value): Fact<InputOf<typeof REPO>, Value> {
  return fact({ name, args: REPO, derive: async (args, { host }) => pick(await host.getFact(Repository, args)) });
}
