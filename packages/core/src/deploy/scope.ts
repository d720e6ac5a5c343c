import { AsyncLocalStorage } from 'node:async_hooks';
import type { Settings } from '../arguments/global.ts';
import type { Data } from '../connection/connector.ts';
import type { HostRun } from '../engine/host-run.ts';
import { UsageError } from '../errors.ts';
import type { FactReader } from '../facts/read.ts';
import type { OperationHandle } from '../operations/handle.ts';
import type { OperationRun } from '../operations/operation-run.ts';
import type { Frame } from './call-site.ts';
import type { RollingBlock } from './rolling.ts';

/** Where called operations go: into the host's list, into a handler's, or straight to the host. */
export interface Recorder {
  readonly immediate: boolean;
  /** The async blocks that have begun and not ended. */
  readonly open: Set<Block>;
  /** What was started and may not have been awaited, and the errors of what was not. */
  readonly unfinished: Promise<void>[];
  readonly missed: unknown[];
  add(run: OperationRun): OperationHandle;
}

export function createRecorder(add: Recorder['add'], immediate = false): Recorder {
  return { immediate, open: new Set(), unfinished: [], missed: [], add };
}

/** A task, deploy or rolling block, as long as its function runs. */
export interface Block {
  readonly label: string;
  readonly parent?: Block;
}

/** What a deploy function, and the tasks around a call, give to the operations in it. */
export interface DeployScope {
  readonly host: HostRun;
  readonly recorder: Recorder;
  /** Global arguments from the config, which go under the host's data, and from tasks, which go over it. */
  readonly configured: Settings;
  readonly settings: Settings;
  readonly tasks: readonly string[];
  /** The calls that led here, outermost first. */
  readonly frames: readonly Frame[];
  /** Where local files are looked up, innermost deploy first. */
  readonly directories: readonly string[];
  readonly data?: Readonly<Data>;
  readonly args: Readonly<Data>;
  readonly block?: Block;
  readonly rolling?: RollingBlock;
  readonly handler?: string;
}

export interface Scope {
  readonly deploy?: DeployScope;
  readonly reader?: FactReader;
  /** The operation whose plan, condition or callback is running. */
  readonly run?: OperationRun;
  /** Handles give their predicted results. */
  readonly predicting?: boolean;
}

const storage = new AsyncLocalStorage<Scope>();
const OUTSIDE: Scope = {};

export function currentScope(): Scope {
  return storage.getStore() ?? OUTSIDE;
}

/** Runs `fn` with some parts of the scope replaced. */
export function withScope<T>(parts: Scope, fn: () => T): T {
  return storage.run({ ...currentScope(), ...parts }, fn);
}

/** Runs `fn` in exactly this scope. */
export function inScope<T>(scope: Scope, fn: () => T): T {
  return storage.run(scope, fn);
}

/** Where the running deploy's local files are looked up. */
export function deployDirectories(): readonly string[] {
  return currentScope().deploy?.directories ?? [process.cwd()];
}

/** The scope in which `what` may be called, or an error that says where to call it. */
export function requireDeploy(what: string): DeployScope {
  const { deploy, run } = currentScope();
  if (run) {
    throw new UsageError(
      `${what} was called inside an operation or its callback. In a plan, write \`yield* operation.plan({ ... })\`; to act on a result, use atRuntime().`,
    );
  }
  if (!deploy) {
    throw new UsageError(
      `${what} was called outside a deploy. Move it into the deploy file's default export, \`export default deploy(() => { ... })\`, or use addOp(state, ...).`,
    );
  }
  for (const block of deploy.recorder.open) {
    if (!isInside(deploy.block, block)) {
      throw new UsageError(
        `${what} was called while ${block.label} was still running. Put \`await\` before ${block.label}.`,
      );
    }
  }
  return deploy;
}

function isInside(inner: Block | undefined, outer: Block): boolean {
  return inner !== undefined && (inner === outer || isInside(inner.parent, outer));
}
