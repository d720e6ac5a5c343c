import {
  arg,
  type Change,
  type CommandResult,
  type Host,
  type ShellCommand,
  type ShellOptions,
  sh,
  type Term,
} from '@fig-deploy/core';
import { type Checkout, Contains, fileEffects, inRepository } from '@fig-deploy/facts';
import { keepingOwner } from './ownership.ts';

export const refName = arg
  .name()
  .check(
    (name) => /^[^-+\s:*?[\\\p{Cc}][^\s:*?[\\\p{Cc}]*$/u.test(name),
    'must be the name of a branch, a tag or a commit',
  );

export const PULLING = {
  /** Bring in new commits. Only a fast-forward is made, never a merge commit. */
  pull: arg.boolean().default(true),
  /** When pulling, put local commits on top of the new ones. If they conflict, nothing is changed. */
  rebase: arg.boolean().default(false),
};

/** Whether the checkout has all the history of a commit. */
export async function hasCommit(host: Host, { place, commit }: Checkout, wanted: string): Promise<boolean> {
  return commit === wanted || host.getFact(Contains, { ...place, commit: wanted });
}

/** Brings the branch up to a commit that has just been fetched into `tracking`. */
export function catchUp(tracking: string, commit: string, rebase: boolean): ShellCommand {
  if (!rebase) return sh`git merge --ff-only ${commit}`;
  // As in `git pull --rebase`, a commit that the remote has withdrawn is not taken for a local one.
  const start = sh`"$(git merge-base --fork-point ${tracking} HEAD 2>/dev/null || echo ${commit})"`;
  return sh`{ git rebase --onto ${commit} ${start} || { git rebase --abort 2>/dev/null; false; }; }`;
}

/** What to say of a checkout that has the remote's commit and more, unless those are the local commits of `rebase`. */
export function aheadWarning(
  { place, commit, refs }: Checkout,
  tracking: string,
  remote: string,
  rebase: boolean,
): string | undefined {
  const movedBack = refs.has(tracking) && refs.get(tracking) !== remote;
  if (commit === remote || (rebase && !movedBack)) return undefined;
  const cause = movedBack ? 'the remote branch has been moved back' : 'it has commits that the remote lacks';
  return `${place.repo} stays at ${commit?.slice(0, 12)}, ahead of its remote's ${remote.slice(0, 12)}: ${cause}.`;
}

/** Steps that change a checkout, as one command that stops at the first to fail. */
export function changeCheckout(
  place: Checkout['place'],
  steps: ShellCommand[],
  options: ShellOptions & { label: string },
): ShellCommand {
  return inRepository(place, keepingOwner(sh.join(steps, ' && '))).with({
    effects: [fileEffects.unknownInside(place.repo, 'git has not updated it yet')],
    explain: explainGit(place.repo),
    terms: () => [termOf(options.label, steps)],
    ...options,
  });
}

/** An approval leaves out the login, since a token may be new for each run. */
export function termOf(text: string, steps: readonly ShellCommand[]): Term {
  return { text, detail: sh.join(steps).script };
}

export function commitChange(subject: string, before: string | null, after: string): Change[] {
  return [{ kind: 'attribute', subject, attribute: 'commit', before: before?.slice(0, 12), after: after.slice(0, 12) }];
}

/** git's last line is often advice, or just "Aborting". */
export function explainGit(path: string): (result: CommandResult) => string | undefined {
  return ({ stderr, exitCode }) => {
    if (exitCode === 127) return 'git is not installed. Install it in an earlier operation.';
    if (/not possible to fast-forward|unrelated histories/i.test(stderr))
      return `${path} and its remote have each gone their own way. Pass \`rebase: true\` to keep the local commits; git.repo with \`force: true\` drops them.`;
    if (/host key verification failed/i.test(stderr))
      return `The host does not know the SSH key of the git server of ${path}, or that key has changed. See \`sshKeyscan\` and ssh.keyscan.`;
    const complaint = /^(?:fatal|error): .*(?:\n\t.*){0,5}/m.exec(stderr)?.[0];
    return complaint && `git failed in ${path}: ${complaint.replace(/^\w+: /, '').replaceAll('\n\t', ' ')}`;
  };
}
