import { type Host, OperationError, type ShellCommand, sh } from '@fig-deploy/core';
import { type Checkout, LocalEdits, RemoteRef } from '@fig-deploy/facts';
import { catchUp, hasCommit } from './update.ts';

export interface Wanted {
  readonly url: string;
  readonly branch?: string;
  readonly pull: boolean;
  readonly rebase: boolean;
  readonly force: boolean;
}

export interface Move {
  readonly label: string;
  readonly commit: string;
  readonly steps: ShellCommand[];
}

export function looksLikeCommit(name: string): boolean {
  return /^[0-9a-f]{7,64}$/.test(name);
}

/** What takes a clone to the wanted branch, tag or commit, unless it is there. */
export async function moveTo(host: Host, clone: Checkout, wanted: Wanted): Promise<Move | undefined> {
  const { place, commit, upstream } = clone;
  const { url, branch, pull, force } = wanted;
  const edited = force && commit !== null && (await host.getFact(LocalEdits, place));
  if (staysPut(clone, wanted))
    return edited ? { label: 'discard local edits', commit, steps: [sh`git reset -q --hard`] } : undefined;

  const name = branch ?? (clone.branch ? upstream?.branch : undefined);
  const ref = await host.getFact(RemoteRef, { ...place, remote: url, ref: name });
  const checkout = sh`git checkout -q ${force ? ['--force'] : []}`;
  if (!ref) {
    if (branch && looksLikeCommit(branch))
      return { label: `check out ${branch}`, commit: branch, steps: commitSteps(branch, checkout) };
    // Nothing has been pushed yet.
    if (!branch && commit === null) return undefined;
    throw new OperationError(
      `${url} has no ${name ? `branch or tag named ${name}` : 'default branch'}. Check \`branch\`.`,
    );
  }
  if (ref.kind === 'tag') {
    if (commit === ref.commit && clone.branch === null && !edited) return undefined;
    const tag = `refs/tags/${ref.name}`;
    const steps = [sh`git fetch -q origin ${`+${tag}:${tag}`}`, sh`${checkout} --detach ${tag} --`];
    return { label: `check out tag ${ref.name}`, commit: ref.commit, steps };
  }

  const local = branch ?? clone.branch ?? ref.name;
  const isOnIt = clone.branch === local;
  if (isOnIt && !edited && (force ? commit === ref.commit : await hasCommit(host, clone, ref.commit))) return undefined;
  const tracking = `refs/remotes/origin/${ref.name}`;
  const steps = [sh`git fetch -q origin ${`+refs/heads/${ref.name}:${tracking}`}`];
  const localTip = clone.refs.get(`refs/heads/${local}`);
  if (!localTip || (force && pull)) {
    // --track would refuse in a clone that fetches a single branch.
    steps.push(
      sh`${checkout} --no-track -B ${local} ${tracking} --`,
      sh`git config ${`branch.${local}.remote`} origin`,
      sh`git config ${`branch.${local}.merge`} ${`refs/heads/${ref.name}`}`,
    );
  } else {
    if (!isOnIt) steps.push(sh`${checkout} ${local} --`);
    if (pull) steps.push(catchUp(tracking, wanted.rebase));
  }
  return {
    label: `${isOnIt ? 'pull' : 'check out'} ${local}`,
    commit: pull || !localTip ? ref.commit : localTip,
    steps,
  };
}

/** Fetches a commit if the clone lacks it: with all branches and tags, or else by its id. */
export function commitSteps(id: string, checkout = sh`git checkout -q`): ShellCommand[] {
  const has = sh`git cat-file -e ${`${id}^{commit}`} 2>/dev/null`;
  return [
    sh`{ ${has} || git fetch -q --tags origin; }`,
    sh`{ ${has} || git fetch -q origin ${id}; }`,
    sh`${checkout} ${id} --`,
  ];
}

// Whether it is known without asking the remote that the clone is where it should be.
function staysPut({ commit, branch: current, refs, upstream }: Checkout, { branch, pull }: Wanted): boolean {
  if (branch === undefined) return !pull || (current !== null && upstream?.remote !== 'origin');
  if (current === null && looksLikeCommit(branch) && commit?.startsWith(branch)) return true;
  return !pull && (current === branch || (current === null && refs.get(`refs/tags/${branch}`) === commit));
}
