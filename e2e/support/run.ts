import { type ChildProcess, spawn } from 'node:child_process';

export interface RunOptions {
  cwd?: string;
  /** Added to this process's environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  stdin?: string | Uint8Array;
}

export interface RunResult {
  /** `null` when a signal ended the process. */
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
  /** stdout, undecoded. */
  bytes: Buffer;
}

/** Await it for the result, or use `child` to watch or signal the process meanwhile. */
export type Running = Promise<RunResult> & { child: ChildProcess };

/** Runs a program on this machine. A failing exit code is a result, not an error. */
export function run([program = '', ...args]: string[], { cwd, env, stdin }: RunOptions = {}): Running {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
  child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
  // A program may exit without reading its input; its exit code tells the story.
  child.stdin.on('error', () => {}).end(stdin);
  const result = new Promise<RunResult>((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      const bytes = Buffer.concat(stdout);
      resolve({ code, signal, bytes, stdout: bytes.toString(), stderr: Buffer.concat(stderr).toString() });
    });
  });
  return Object.assign(result, { child });
}

/** Runs a program that must succeed, and returns its stdout without the final newline. */
export async function output(argv: string[], options?: RunOptions): Promise<string> {
  const { code, signal, stdout, stderr } = await run(argv, options);
  if (code !== 0) throw new Error(`${argv.join(' ')} ended with ${code ?? signal}\n${stdout}${stderr}`);
  return stdout.replace(/\n$/, '');
}

/** A command line that reaches the package registries, which the private engine's network namespace does not. */
export function online(argv: string[]): string[] {
  const outer = process.env.FIG_TEST_OUTER_NET;
  return outer ? ['nsenter', `--net=${outer}`, ...argv] : argv;
}
