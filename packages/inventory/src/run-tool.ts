import { execFile } from 'node:child_process';
import { UsageError } from '@fig-deploy/core';
import type { Warn } from './file-error.ts';
import { LIMITS, MIB } from './limits.ts';
import { decode } from './read-file.ts';

const TAIL_LINES = 20;

/** Runs a program that lists hosts, and gives what it prints. `warn` gets the stderr of one that succeeds. */
export function runTool(
  program: string,
  args: readonly string[],
  { cwd, warn }: { cwd?: string; warn?: Warn } = {},
): Promise<string> {
  const command = [program, ...args].join(' ');
  return new Promise<Buffer>((resolve, reject) => {
    const options = { cwd, encoding: 'buffer', maxBuffer: LIMITS.fileMiB * MIB } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      const complaint = tailOf(String(stderr));
      if (!error && complaint) warn?.(`\`${command}\` said:\n${complaint}`);
      if (!error) return resolve(stdout);
      if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER')
        return reject(new UsageError(`\`${command}\` printed more than the limit of ${LIMITS.fileMiB} MiB.`));
      if (error.code === 'ENOENT')
        return reject(new UsageError(`Cannot run \`${command}\`: is it installed and on PATH?`));
      // Vagrant's machine-readable errors go to stdout, the rest of which may be secret.
      const said = complaint || /,error-exit,[^,]*,(.*)/.exec(String(stdout))?.[1]?.replaceAll('\\n', '\n');
      reject(new UsageError(`\`${command}\` failed:\n${tailOf(said ?? error.message)}`));
    });
    child.stdin?.end();
    // A signal that is sent to this process alone would leave the program running.
    const stop = (): void => void child.kill();
    process.once('exit', stop);
    child.once('close', () => process.off('exit', stop));
  }).then((stdout) => decode(stdout, `The output of \`${command}\``));
}

function tailOf(text: string): string {
  return text.trim().split('\n').slice(-TAIL_LINES).join('\n');
}
