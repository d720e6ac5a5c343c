import type { Call } from '../operations/call.ts';
import type { OperationHandle } from '../operations/handle.ts';
import type { Frame } from './call-site.ts';
import type { HandlerDefinition } from './handler.ts';
import type { Position } from './position.ts';
import type { RollingBlock } from './rolling.ts';
import type { TransactionBlock } from './transaction-block.ts';

/** A function of the user's, for as long as it runs: a deploy's, a task's or a rolling block's. */
export interface Block {
  readonly label: string;
  readonly parent?: Block;
  ended?: boolean;
}

/** A point at which notified handlers run. `ownOnly` leaves those notified only before its transaction or rolling block. */
export interface Flush {
  readonly kind: 'flush';
  readonly frames: readonly Frame[];
  readonly rolling?: RollingBlock;
  readonly transaction?: TransactionBlock;
  readonly ownOnly: boolean;
}

/** Takes what one deploy, handler or `atRuntime` calls on one host. */
export interface Recorder {
  /** Each call runs at once, as in `atRuntime`. */
  readonly immediate: boolean;
  /** The async blocks that have begun and not ended. */
  readonly open: Set<Block>;
  /** What was started and may not have been awaited, and the errors of what was not. */
  readonly unfinished: Promise<void>[];
  readonly missed: unknown[];
  /** The facts and plans that the function has asked for. Whatever waits for one may call more. */
  readonly questions: Promise<void>[];
  nextPosition(frames: readonly Frame[]): Position;
  add(call: Call): OperationHandle;
  flush(flush: Flush): void;
  define(handler: HandlerDefinition): void;
}
