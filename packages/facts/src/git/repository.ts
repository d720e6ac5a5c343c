import { type Fact, fact, type Host, type InputOf, sh } from '@fig-deploy/core';
import { Stat } from '../files/index.ts';
import { Creator, childPath, pathArg } from '../files/internal.ts';
import { type GitPlace, inRepository } from './command.ts';
import { PLACE } from './questions.ts';

/** What a repository holds and has checked out. */
export interface Checkout {
  readonly place: GitPlace & { readonly repo: string };
  /** `null` before the first commit. */
  readonly commit: string | null;
  /** `null` when HEAD is detached. */
  readonly branch: string | null;
  /** The commit of every local branch and tag, by its full name. */
  readonly refs: ReadonlyMap<string, string>;
  /** The repository's own settings. */
  readonly config: ReadonlyMap<string, string>;
  /** The names of its settings and of its submodules'. */
  readonly settingNames: readonly string[];
  readonly upstream?: { readonly remote: string; readonly branch: string };
}

// None of these commands runs a program that the repository's settings name.
const Contents = fact({
  name: 'git.Contents',
  args: PLACE,
  requiresCommand: 'git',
  command: (place) =>
    inRepository(
      place,
      sh`dirs=$(git rev-parse --git-dir --git-common-dir) || exit
git show-ref --head -d; printf '\0\0'
git symbolic-ref -q HEAD; printf '\0\0'
printf '%s\n' "$dirs" | uniq | while IFS= read -r dir; do
  set -- "$dir"/config.worktree*; [ -e "$1" ] || shift; [ ! -d "$dir/modules" ] || set -- "$@" "$dir/modules"
  [ $# = 0 ] || find -L "$@" -name objects -prune -o -type f -name 'config*' -exec git config --name-only --list --file {} \; || exit
done || exit
printf '\0\0'; git config --local --list -z`,
    ),
  process(_, { stdout, args }): Checkout {
    const [refLines = '', head = '', names = '', settings = ''] = stdout.toString().split('\0\0');
    // The line for the commit behind an annotated tag follows the tag's own, and replaces it.
    const refs = new Map(
      [...refLines.matchAll(/^(\w+) (.+?)(?:\^\{\})?$/gm)].map(([, id = '', name = '']) => [name, id]),
    );
    const config = new Map(parseSettings(settings));
    const branch = /^refs\/heads\/(.+)/.exec(head)?.[1] ?? null;
    const remote = config.get(`branch.${branch}.remote`);
    const merged = config.get(`branch.${branch}.merge`)?.replace(/^refs\/heads\//, '');
    return {
      place: args,
      commit: refs.get('HEAD') ?? null,
      branch,
      refs,
      config,
      settingNames: [...config.keys(), ...names.split('\n').filter((name) => name && name !== 'core.worktree')],
      upstream: branch && remote && merged ? { remote, branch: merged } : undefined,
    };
  },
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
    const place = await placeOf(host, repo);
    return place && host.getFact(Contents, place);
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
