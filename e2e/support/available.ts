import { spawnSync } from 'node:child_process';

const known = new Map<string, boolean>();

/** For `describe.skipIf(!hasDocker())`. */
export function hasDocker(): boolean {
  return available(
    ['docker', 'version'],
    'a Docker engine',
    'Start one, or run `scripts/with-docker npm test` as root.',
  );
}

/** For `describe.skipIf(!hasTool('age'))`. */
export function hasTool(name: string): boolean {
  return available(['sh', '-c', 'command -v "$1"', 'sh', name], name, 'Install it.');
}

/** Whether `probe` succeeds. A skip is announced, and refused in CI, where it would hide a missing install step. */
export function available([program = '', ...args]: string[], what: string, remedy: string): boolean {
  let found = known.get(what);
  if (found === undefined) {
    found = spawnSync(program, args, { stdio: 'ignore' }).status === 0;
    if (!found && process.env.CI === 'true') throw new Error(`CI needs ${what}, which is missing. ${remedy}`);
    if (!found) process.stderr.write(`Skipped everything that needs ${what}. ${remedy}\n`);
    known.set(what, found);
  }
  return found;
}
