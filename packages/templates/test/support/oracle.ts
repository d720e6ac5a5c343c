import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Case } from './case.ts';

// Debian's python3-jinja2 and ansible-core install for this interpreter, whichever one is first on the PATH.
const PYTHON = process.env.JINJA_PYTHON ?? '/usr/bin/python3';

export function pythonHas(module: string): boolean {
  return spawnSync(PYTHON, ['-c', `import ${module}`]).status === 0;
}

/** What the real Jinja2 renders for each case, or null where it fails. */
export function askJinja2(cases: Case[]): (string | null)[] {
  const script = fileURLToPath(new URL('oracle.py', import.meta.url));
  const env = { ...process.env, PYTHONUTF8: '1' };
  return JSON.parse(
    execFileSync(PYTHON, [script], { input: JSON.stringify(cases), encoding: 'utf8', env, maxBuffer: 2 ** 30 }),
  );
}
