import { describe, expect, test } from 'vitest';
import { available, DEFAULT_IMAGE, hasDocker, repoPath, run } from './support/index.ts';

const isLinux = () => available(['test', process.platform, '=', 'linux'], 'Linux', 'The image runs its Node.');

// These unit tests use `@local`, so inside the image they meet its tools.
describe.skipIf(!hasDocker() || !isLinux())(`inside ${DEFAULT_IMAGE}`, () => {
  test.for(['packages/connectors/test/session.test.ts', 'packages/operations/test/files/'])(
    '%s passes',
    { timeout: 900_000 },
    async (tests) => {
      const { code, stdout, stderr } = await run([
        repoPath('scripts/test-inside'),
        DEFAULT_IMAGE,
        tests,
        '--maxWorkers=1',
      ]);
      expect(code, stdout + stderr).toBe(0);
    },
  );
});
