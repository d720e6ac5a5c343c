import { linkOf } from '../host-link.ts';
import type { Call } from '../operations/call.ts';
import { requireDeploy } from '../scope.ts';
import { runBlock } from './block.ts';

/**
 * Calls `fn`, for work that is worthless in part. In a later turn, `leftOut` names one of its operations that the user
 * has left out, by `--skip` or the like, if there is one.
 */
export function asOneWhole<T>(label: string, fn: () => T): { result: T; leftOut(): string | undefined } {
  const calls: Call[] = [];
  const result = runBlock(label, { ...requireDeploy(label), whole: calls }, fn);
  return { result, leftOut: () => calls.find((call) => linkOf(call.host).outcomeOf(call)?.leftOut)?.name };
}
