import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { applyMode } from '../../src/files/mode.ts';

const letters = (alphabet: string) => fc.subarray([...alphabet]).map((some) => some.join(''));
const action = fc.tuple(fc.constantFrom('+', '-', '='), fc.oneof(letters('rwxXst'), fc.constantFrom('u', 'g', 'o')));
const clause = fc
  .tuple(letters('ugoa'), fc.array(action, { minLength: 1, maxLength: 2 }))
  .map((parts) => parts.flat(2).join(''));
const symbolic = fc.array(clause, { minLength: 1, maxLength: 3 }).map((clauses) => clauses.join(','));
const isGnu = String(spawnSync('chmod', ['--version']).stdout).includes('GNU');

test.skipIf(!isGnu)('symbolic modes give what GNU chmod gives', () => {
  const root = mkdtempSync(join(tmpdir(), 'fig-mode-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const cases = fc.sample(fc.tuple(symbolic, fc.nat(0o7777), fc.boolean()), { seed: 7, numRuns: 300 });
  for (const [at, [, bits, isDirectory]] of cases.entries()) {
    if (isDirectory) mkdirSync(`${root}/${at}`);
    else writeFileSync(`${root}/${at}`, '');
    chmodSync(`${root}/${at}`, bits);
  }
  const script = cases.map(([mode], at) => `chmod -- ${mode} ${at} 2>/dev/null`).join('\n');
  execFileSync('sh', ['-c', `umask 027\n${script}\n:`], { cwd: root });
  const real = cases.map((given, at) => [...given, statSync(`${root}/${at}`).mode & 0o7777]);
  for (const at of cases.keys()) chmodSync(`${root}/${at}`, 0o700);
  expect(cases.map((given) => [...given, applyMode(...given, 0o027)])).toEqual(real);
});

test('an octal mode is exact, even for a setgid directory', () => {
  expect(applyMode('755', 0o2700, true, 0o077)).toBe(0o755);
});
