import { describe, expect, test } from 'vitest';
import { available, DEFAULT_IMAGE, hasDocker, repoPath, run } from './support/index.ts';

const isLinux = () =>
  available(['test', process.platform, '=', 'linux'], 'Linux', "The image runs this machine's Node.");

// These unit tests use `@local`, so inside the image they meet its tools.
const FILE_TESTS = ['edits', 'paths', 'sequences', 'transfers', 'trees'];
const TESTS = {
  session: ['packages/connectors/test/session.test.ts'],
  file: FILE_TESTS.map((name) => `packages/operations/test/files/${name}.test.ts`),
};

describe.skipIf(!hasDocker() || !isLinux())(`inside ${DEFAULT_IMAGE}`, () => {
  test.for(Object.entries(TESTS))('the %s tests pass', { timeout: 900_000 }, async ([, files]) => {
    const { code, stdout, stderr } = await run([
      repoPath('scripts/test-inside'),
      DEFAULT_IMAGE,
      ...files,
      '--maxWorkers=1',
    ]);
    expect(code, stdout + stderr).toBe(0);
  });
});
