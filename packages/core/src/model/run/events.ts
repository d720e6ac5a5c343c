import type { OutputStream } from '../connection/connection.ts';
import type { Host } from '../inventory/host.ts';
import type { OperationResult, Step } from '../operations/result.ts';

export const STAGES = ['Setup', 'Connect', 'Prepare', 'Execute', 'Disconnect'] as const;
export type Stage = (typeof STAGES)[number];

/** Why a run ended early. */
export interface Stop {
  readonly cause: 'failures' | 'interrupted' | 'declined' | 'error';
  readonly message: string;
}

/** Everything that happens in a run. Strings have their secrets masked; errors and a change's bytes are as they came. */
export type StateEvent =
  | { readonly type: 'stageStart'; readonly stage: Stage }
  | { readonly type: 'hostBeforeConnect' | 'hostConnect' | 'hostDisconnect' | 'hostPlanned'; readonly host: Host }
  | { readonly type: 'hostConnectError'; readonly host: Host; readonly error: Error }
  /** A host dropped out. `result` is the operation that failed, if one did; its own event came first. */
  | { readonly type: 'hostFail'; readonly host: Host; readonly error: Error; readonly result?: OperationResult }
  | { readonly type: 'planReady'; readonly steps: readonly Step[] }
  /** With `SERIAL`, `NO_WAIT` or `rolling`, several steps are open at once. */
  | { readonly type: 'operationStart' | 'operationEnd'; readonly step: Step }
  | { readonly type: 'operationHostStart'; readonly host: Host; readonly step: Step }
  | {
      readonly type: 'operationHostSuccess' | 'operationHostError' | 'operationHostSkip';
      readonly host: Host;
      readonly step: Step;
      readonly result: OperationResult;
    }
  | {
      readonly type: 'operationHostRetry';
      readonly host: Host;
      readonly step: Step;
      readonly retry: number;
      readonly of: number;
      readonly reason: string;
    }
  | { readonly type: 'batchStart'; readonly hosts: readonly Host[]; readonly batch: number; readonly of: number }
  | { readonly type: 'commandStart'; readonly host: Host; readonly label: string; readonly script?: string }
  /** Only with the `streamOutput` option. */
  | { readonly type: 'commandOutput'; readonly host: Host; readonly stream: OutputStream; readonly line: string }
  | {
      readonly type: 'transferProgress';
      readonly host: Host;
      readonly label: string;
      readonly bytes: number;
      readonly total?: number;
      readonly done: boolean;
    }
  | { readonly type: 'factLoad'; readonly host: Host; readonly fact: string; readonly script: string }
  | {
      readonly type: 'message';
      readonly level: 'info' | 'debug' | 'warning';
      readonly host?: Host;
      readonly text: string;
    }
  | { readonly type: 'runStop'; readonly stop: Stop };

/** A function that receives every event, or an object with a method for each type of event that it wants. */
export type CallbackHandler =
  | ((event: StateEvent) => unknown)
  | { readonly [T in StateEvent['type']]?: (event: StateEvent & { type: T }) => unknown };
