import type { Readable, Writable } from 'node:stream';
import type { ConnectContext, RunOutcome } from '@fig-deploy/core';

/** The standard streams of one process on a host. */
export interface Pipe {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** Resolves once the process has ended or the link is lost, with the cause where one is known. Never rejects. */
  readonly ended: Promise<Error | undefined>;
  /** Lets go of the process without waiting for it. */
  close(): void;
}

export interface PipeOptions {
  /** Whether the process needs a terminal. All its output then arrives on `stdout`. */
  readonly terminal: boolean;
}

/** A way to start `sh` on one host. Framing, privilege, timeouts and transfers are built on top of it. */
export interface Transport {
  /** Starts a program on the host. `command` is `['sh', '-c', text]`, and holds no secret. */
  open(command: readonly string[], options: PipeOptions): Pipe | Promise<Pipe>;
  /** True when the host has already answered. Otherwise it counts as reached once its first shell has started. */
  readonly reached?: boolean;
  /** True for an image that is being built, which gets no history. */
  readonly image?: boolean;
  /** @internal The SSH port. */
  readonly port?: number;
  /** Drops the link, if there is one, and makes one attempt at a new one. */
  reconnect?(): Promise<void>;
  /** Logs in a second time, sharing nothing with the first. Without it, a new shell counts as a new login. */
  another?(context: ConnectContext, port?: number): Promise<Transport>;
  close?(outcome: RunOutcome): void | Promise<void>;
}
