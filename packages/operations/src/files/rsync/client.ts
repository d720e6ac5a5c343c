import { spawn } from 'node:child_process';
import { type Duplex, PassThrough } from 'node:stream';
import { OperationError, type Sink, type Source } from '@fig-deploy/core';
import { ITEMIZE, parseItems, type RsyncItem } from './items.ts';

/** What the local rsync is told to write to. The host puts the real path in its place, so that no shell reads that. */
export const DESTINATION = 'FIG_DEPLOY_DEST';

const KEPT_STDERR = 4096;

// Stands in for ssh: it sends the server's command line, then joins rsync to descriptor 3 until the server ends.
const BRIDGE = `shift; printf '%s\\n' "$*" >&3; exec 4<&0; cat <&4 >&3 & exec cat <&3`;

interface Running {
  readonly toHost: PassThrough;
  readonly fromHost: PassThrough;
  /** What went wrong, once it has ended. */
  readonly ended: Promise<string | undefined>;
}

/** The local rsync, as the input and the output of a command that runs rsync's server on the host. */
export class RsyncClient {
  /** What the server said when it failed. */
  serverError = '';
  readonly #args: readonly string[];
  readonly #stdout: Buffer[] = [];
  #running?: Running;

  constructor(flags: readonly string[], src: string) {
    const shell = `sh -c 'eval "$FIG_DEPLOY_BRIDGE"' bridge`;
    this.#args = [...flags, ITEMIZE, '--blocking-io', '-e', shell, src, `host:${DESTINATION}`];
  }

  /** What it has changed, or in a dry run would change. */
  get items(): RsyncItem[] {
    return parseItems(Buffer.concat(this.#stdout));
  }

  readonly input: Source = { open: () => this.#start().toHost };

  readonly output: Sink = {
    open: () => this.#start().fromHost,
    close: async (succeeded) => {
      const { toHost, fromHost, ended } = this.#start();
      fromHost.end();
      toHost.destroy();
      const problem = await ended;
      // Without a word from the server, the command's own error (a lost link, a timeout) is the better one.
      if (problem && (succeeded || this.serverError)) {
        throw new OperationError(`rsync failed: ${[this.serverError, problem].filter(Boolean).join('\n')}`);
      }
    },
  };

  #start(): Running {
    if (this.#running) return this.#running;
    const child = spawn('rsync', this.#args, {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      env: { ...process.env, FIG_DEPLOY_BRIDGE: BRIDGE, RSYNC_PROTECT_ARGS: '0' },
    });
    const link = child.stdio[3] as Duplex;
    const [toHost, fromHost] = [new PassThrough(), new PassThrough()];
    // However the link ends, rsync's exit code tells the story. Neither side may be left waiting for the other.
    link
      .on('error', () => {})
      .on('close', () => {
        toHost.end();
        fromHost.resume();
      });
    toHost.on('error', () => {}).on('close', () => link.resume());
    fromHost.pipe(link).pipe(toHost);
    child.on('exit', () => {
      fromHost.unpipe().resume();
      link.end();
    });
    let stderr = '';
    child.stdout?.on('data', (chunk) => this.#stdout.push(chunk));
    child.stderr?.on('data', (chunk) => {
      stderr = (stderr + chunk).slice(-KEPT_STDERR);
    });
    const ended = new Promise<string | undefined>((resolve) => {
      child.on('error', ({ message }) =>
        resolve(`it cannot be started on this machine (${message}). Install it, or use files.sync.`),
      );
      child.on('close', (code) => resolve(code === 0 ? undefined : stderr.trim() || `exit code ${code}`));
    });
    this.#running = { toHost, fromHost, ended };
    return this.#running;
  }
}
