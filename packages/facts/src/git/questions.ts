import { arg, fact, sh } from '@fig-deploy/core';
import { areaOf } from '../area-of.ts';
import { partsOf } from '../tool-output.ts';
import { inRepository } from './command.ts';

export const PLACE = { repo: arg.name(), owner: arg.integer().optional(), src: arg.string().optional() };

interface Ref {
  readonly kind: 'branch' | 'tag';
  readonly name: string;
  readonly commit: string;
}

/** Asks a remote for a branch or else a tag, or without `name` for its default branch. It fetches nothing. */
export const RemoteRef = fact({
  name: 'git.RemoteRef',
  args: { ...PLACE, remote: arg.name(), ref: arg.name().optional() },
  command({ remote, ref, ...place }) {
    const patterns = ref ? [`refs/heads/${ref}`, `refs/tags/${ref}`, `refs/tags/${ref}^{}`] : ['HEAD'];
    return inRepository(place, sh`git ls-remote --symref -- ${remote} ${patterns}`);
  },
  process(lines, { args }): Ref | null {
    const rows = lines.map((line) => partsOf(line, /^([\da-f]{40,}|ref: \S+)\t(.+)$/, 'git ls-remote'));
    const commitOf = (ref: string): string | undefined =>
      rows.find(([id = '', name]) => name === ref && /^\w+$/.test(id))?.[0];
    const name = args.ref ?? /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(lines.join('\n'))?.[1];
    const tip = commitOf(args.ref ? `refs/heads/${name}` : 'HEAD');
    if (name && tip) return { kind: 'branch', name, commit: tip };
    const tagged = commitOf(`refs/tags/${name}^{}`) ?? commitOf(`refs/tags/${name}`);
    return name && tagged ? { kind: 'tag', name, commit: tagged } : null;
  },
  dependsOn: ({ remote }, ref) => {
    // What keeps the host from asking may be a key, a name or a program that is still to come.
    if (ref === undefined) return ['/', 'packages', 'services', 'network', 'firewall'];
    return remote.startsWith('/') ? [remote] : [];
  },
});

/** Whether a commit is in the history of what is checked out. */
export const Contains = fact({
  name: 'git.Contains',
  args: { ...PLACE, commit: arg.name() },
  dependsOn: ({ repo }) => [areaOf(repo)],
  // A partial clone would otherwise fetch a commit that it lacks.
  command: ({ commit, ...place }) =>
    inRepository(
      place,
      sh`export GIT_NO_LAZY_FETCH=1; if git merge-base --is-ancestor ${commit} HEAD 2>/dev/null; then echo yes; fi`,
    ),
  process: (lines): boolean => lines.length > 0,
});

/** Whether a submodule is missing, or not at the commit that is recorded for it. */
export const StaleSubmodules = fact({
  name: 'git.StaleSubmodules',
  args: { ...PLACE, recursive: arg.boolean() },
  dependsOn: ({ repo }) => [areaOf(repo)],
  command: ({ recursive, ...place }) =>
    inRepository(place, sh`git submodule status ${recursive ? ['--recursive'] : []}`),
  process: (lines): boolean =>
    lines.some((line) => partsOf(line, /^([-+U ])[\da-f]{40,} /, 'git submodule')[0] !== ' '),
});

/** Whether a tracked file has been edited. */
export const LocalEdits = fact({
  name: 'git.LocalEdits',
  args: { ...PLACE, submodules: arg.boolean() },
  dependsOn: ({ repo }) => [areaOf(repo)],
  command: ({ submodules, ...place }) =>
    inRepository(
      place,
      sh`git status --porcelain --untracked-files=no --ignore-submodules=${submodules ? 'untracked' : 'all'}`,
    ),
  process: (lines): boolean => lines.length > 0,
});
