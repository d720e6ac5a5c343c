import { execFile } from 'node:child_process';
import { UsageError } from '@fig-deploy/core';
import { LIMITS, MIB } from './limits.ts';
import { decode } from './read-file.ts';

const TAIL_LINES = 20;

/** Runs a program that lists hosts, and gives what it prints. */
export function runTool(program: string, args: readonly string[], cwd?: string): Promise<string> {
  const command = [program, ...args].join(' ');
  return new Promise<Buffer>((resolve, reject) => {
    const options = { cwd, encoding: 'buffer', maxBuffer: LIMITS.fileMiB * MIB } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (error.code === 'ENOENT')
        return reject(new UsageError(`Cannot run \`${command}\`: is it installed and on PATH?`));
      // Vagrant's machine-readable errors go to stdout, the rest of which may be secret.
      const said = String(stderr).trim() || /,error-exit,[^,]*,(.*)/.exec(String(stdout))?.[1]?.replaceAll('\\n', '\n');
      const tail = (said ?? error.message).trim().split('\n').slice(-TAIL_LINES).join('\n');
      reject(new UsageError(`\`${command}\` failed:\n${tail}`));
    });
    child.stdin?.end();
  }).then((stdout) => decode(stdout, `The output of \`${command}\``));
}
