import { type ChildProcess, spawn } from 'node:child_process';
import { ConnectionError, quote } from '@fig-deploy/core';
import { descriptorAdvice } from './descriptors.ts';
import { PASSWORD_VARIABLES } from './privilege/passwords.ts';
import type { Pipe } from './transport.ts';

export interface SpawnOptions {
  /** Runs the program on a terminal of its own, which needs `script` on this machine. */
  readonly terminal?: boolean;
  /** Added to this process's environment; `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Ends the program at once, where `close` would give it time. */
  readonly signal?: AbortSignal;
}

const LINGER_MS = 1000;

const inUse = new Set<ChildProcess>();

/** Starts a program on this machine, out of reach of the terminal's Ctrl-C, and gives its streams as a pipe. */
export async function spawnPipe(command: readonly string[], options: SpawnOptions = {}): Promise<Pipe> {
  return (await spawnProcess(command, options)).pipe;
}

/** The child leads a process group of its own. */
export async function spawnProcess(
  command: readonly string[],
  options: SpawnOptions,
): Promise<{ pipe: Pipe; child: ChildProcess }> {
  const [program = '', ...args] = options.terminal ? onTerminal(command) : command;
  const env = { ...process.env, ...options.env };
  for (const name of Object.values(PASSWORD_VARIABLES)) delete env[name];

  const child = spawn(program, args, { detached: true, env, signal: options.signal });
  await new Promise((resolve, reject) => {
    child.on('spawn', resolve).on('error', (error) => reject(spawnError(program, error)));
  });
  if (inUse.size === 0) process.on('exit', hangUp);
  inUse.add(child);
  // A write after the process has gone fails; `ended` reports that.
  child.stdin.on('error', () => {});

  const pipe: Pipe = {
    stdin: child.stdin,
    stdout: child.stdout,
    stderr: child.stderr,
    ended: new Promise((resolve) => child.on('exit', () => resolve(undefined))),
    close(): void {
      if (!inUse.delete(child)) return;
      if (inUse.size === 0) process.off('exit', hangUp);
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      child.unref();
      // Most programs end with their stdin. `script` would wait for ever.
      if (options.terminal) child.kill();
      else setTimeout(() => child.kill(), LINGER_MS).unref();
    },
  };
  return { pipe, child };
}

export function spawnError(program: string, error: NodeJS.ErrnoException): ConnectionError {
  const reason = error.code === 'ENOENT' ? 'it is not installed, or not on PATH' : error.message;
  return new ConnectionError(`Cannot run ${program} on this machine: ${reason}.${descriptorAdvice(error)}`);
}

// Node cannot make a terminal, but `script` can. The BSD one refuses a socket as its stdin.
function onTerminal(command: readonly string[]): string[] {
  if (process.platform !== 'linux') return ['sh', '-c', 'cat | script -q /dev/null "$@"', 'sh', ...command];
  const restoreShell = process.env.SHELL ? `SHELL=${quote(process.env.SHELL)} ` : '';
  const line = `${restoreShell}exec ${command.map(quote).join(' ')}`;
  return ['env', 'SHELL=/bin/sh', 'script', '-qc', line, '/dev/null'];
}

// What closing a terminal would do, for a controller that exits in the middle of its work.
function hangUp(): void {
  for (const child of inUse) hangUpOn(child);
}

/** Sends SIGHUP to a child and all that it has started. */
export function hangUpOn({ pid, exitCode, signalCode }: ChildProcess): void {
  try {
    if (pid && exitCode === null && signalCode === null) process.kill(-pid, 'SIGHUP');
  } catch {
    // It has just ended.
  }
}
