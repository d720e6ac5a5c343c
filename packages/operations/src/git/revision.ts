import { type Host, OperationError, type ShellCommand, type State, sh } from '@fig-deploy/core';
import { type Checkout, LocalEdits, RemoteRef } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { aheadWarning, catchUp, hasCommit } from './update.ts';

export interface Wanted {
  readonly url: string;
  readonly branch?: string;
  readonly pull: boolean;
  readonly rebase: boolean;
  readonly force: boolean;
  readonly depth?: number;
  readonly updateSubmodules: boolean;
}

export interface Move {
  readonly label: string;
  readonly commit: string;
  /** They go to that very commit, even if the remote has moved on by then. */
  readonly steps: ShellCommand[];
  /** Edits to tracked files are lost. */
  readonly discards: boolean;
}

/** As `branch`, the remote's default branch. */
export const DEFAULT_BRANCH = 'HEAD';

export function looksLikeCommit(name: string): boolean {
  return /^[0-9a-f]{7,64}$/.test(name);
}

/** What takes a clone to the wanted branch, tag or commit, unless it is there. */
export async function moveTo(
  { host, state }: { host: Host; state: State },
  clone: Checkout,
  wanted: Wanted,
): Promise<Move | undefined> {
  const { place, commit, upstream } = clone;
  const { url, pull, force, updateSubmodules: submodules } = wanted;
  const discards = force && commit !== null && (await host.getFact(LocalEdits, { ...place, submodules }));
  if (staysPut(clone, wanted))
    return discards ? { label: 'discard local edits', commit, discards, steps: [sh`git reset -q --hard`] } : undefined;

  const isDefault = wanted.branch === DEFAULT_BRANCH;
  const branch = isDefault ? undefined : wanted.branch;
  const name = branch ?? (clone.branch && !isDefault ? upstream?.branch : undefined);
  const ref = await host.getFact(RemoteRef, { ...place, remote: url, ref: name });
  const checkout = sh`git checkout -q ${force ? ['--force'] : []}`;
  if (!ref) {
    if (branch && looksLikeCommit(branch))
      return {
        label: `check out ${branch}`,
        commit: branch,
        discards,
        steps: commitSteps(branch, wanted.depth, checkout),
      };
    // Nothing has been pushed yet.
    if (!branch && commit === null) return undefined;
    throw new OperationError(
      `${url} has no ${name ? `branch or tag named ${name}` : 'default branch'}. Check \`branch\`.`,
    );
  }
  if (ref.kind === 'tag') {
    if (commit === ref.commit && clone.branch === null && !discards) return undefined;
    const tag = `refs/tags/${ref.name}`;
    const steps = [sh`${fetch(wanted.depth)} ${`+${tag}:${tag}`}`, sh`${checkout} --detach ${ref.commit} --`];
    return { label: `check out tag ${ref.name}`, commit: ref.commit, discards, steps };
  }

  const local = isDefault ? ref.name : (branch ?? clone.branch ?? ref.name);
  const isOnIt = clone.branch === local;
  const tracking = `refs/remotes/origin/${ref.name}`;
  if (isOnIt && !discards && (force ? commit === ref.commit : await hasCommit(host, clone, ref.commit))) {
    const warning = aheadWarning(clone, tracking, ref.commit, wanted.rebase);
    if (warning) state.warn(`${warning} To follow the remote, pass \`force: true\`.`, host);
    return undefined;
  }
  const localTip = clone.refs.get(`refs/heads/${local}`);
  const replaces = !localTip || (force && pull);
  // Catching up needs the commits in between.
  const steps = [sh`${fetch(replaces ? wanted.depth : undefined)} ${`+refs/heads/${ref.name}:${tracking}`}`];
  if (replaces) {
    // --track would refuse in a clone that fetches a single branch.
    steps.push(
      sh`${checkout} --no-track -B ${local} ${ref.commit} --`,
      sh`git config ${`branch.${local}.remote`} origin`,
      sh`git config ${`branch.${local}.merge`} ${`refs/heads/${ref.name}`}`,
    );
  } else {
    if (!isOnIt) steps.push(sh`${checkout} ${local} --`);
    if (pull) steps.push(catchUp(tracking, ref.commit, wanted.rebase));
  }
  const label = `${isOnIt ? 'pull' : 'check out'} ${local}`;
  return { label, commit: pull || !localTip ? ref.commit : localTip, discards, steps };
}

/** Fetches a commit if the clone lacks it: with what the clone follows, by its id, or else with all history. */
export function commitSteps(id: string, depth: number | undefined, checkout = sh`git checkout -q`): ShellCommand[] {
  const has = sh`git cat-file -e ${`${id}^{commit}`} 2>/dev/null`;
  return [
    sh`{ ${has} || git fetch -q --tags origin; }`,
    sh`{ ${has} || ${fetch(depth)} ${id} || git fetch -q $(${IS_SHALLOW} && echo --unshallow) origin '+refs/heads/*:refs/remotes/origin/*'; }`,
    sh`${checkout} ${id} --`,
  ];
}

const IS_SHALLOW = sh`[ -e "$(git rev-parse --git-path shallow)" ]`;

// A clone that has its whole history keeps it.
function fetch(depth: number | undefined): ShellCommand {
  return sh`git fetch -q ${depth ? sh`$(${IS_SHALLOW} && echo ${flags({ '--depth': depth })})` : []} origin`;
}

// Whether it is known without asking the remote that the clone is where it should be.
function staysPut({ commit, branch: current, refs, upstream }: Checkout, { branch, pull }: Wanted): boolean {
  if (branch === undefined) return !pull || (current !== null && upstream?.remote !== 'origin');
  if (branch === DEFAULT_BRANCH) return !pull;
  if (current === null && looksLikeCommit(branch) && commit?.startsWith(branch)) return true;
  return !pull && (current === branch || (current === null && refs.get(`refs/tags/${branch}`) === commit));
}
