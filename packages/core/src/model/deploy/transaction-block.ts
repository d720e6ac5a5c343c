import type { Settings } from '../arguments/global.ts';

/** One host's call of `transaction`. One that is inside another has none of its own. */
export interface TransactionBlock {
  readonly name: string;
  readonly revertAfter?: number;
  /** The global arguments given to it and its tasks. */
  readonly given: Settings;
}
