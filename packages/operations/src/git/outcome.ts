import { type OperationContext, OperationError } from '@fig-deploy/core';
import type { Checkout } from '@fig-deploy/facts';
import { DEFAULT_BRANCH, type Wanted } from './revision.ts';

/** Judges a clone after a change by what it holds. The remote is not asked: it may have moved on since. */
export function checkOutcome({ host, state }: OperationContext, clone: Checkout, wanted: Wanted): void {
  const { place, commit, branch: current, refs, config, upstream } = clone;
  const { url, branch, pull, force, rebase } = wanted;
  const origin = config.get('remote.origin.url');
  if (origin !== url) throw new OperationError(`The origin of ${place.repo} is ${origin ?? 'not set'}, not ${url}.`);

  const isNamed = branch !== undefined && branch !== DEFAULT_BRANCH;
  const isThere =
    current === branch || (branch && (commit?.startsWith(branch) || refs.get(`refs/tags/${branch}`) === commit));
  if (isNamed && !isThere)
    throw new OperationError(`${place.repo} is ${current ? `on ${current}` : `at ${commit}`}, not at ${branch}.`);

  const fetched = upstream?.remote === 'origin' ? refs.get(`refs/remotes/origin/${upstream.branch}`) : undefined;
  if (pull && (force || !rebase) && fetched && fetched !== commit)
    state.warn(
      `${place.repo} is at ${commit?.slice(0, 12)}, and origin/${upstream?.branch} at ${fetched.slice(0, 12)}.`,
      host,
    );
}
