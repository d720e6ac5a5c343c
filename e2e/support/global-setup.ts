import { hasDocker } from './available.ts';
import { image } from './image.ts';
import { repoPath } from './paths.ts';
import { output } from './run.ts';

/** Builds the command under test and the common images. The heavy tools image is built by the first test to use it. */
export default async function setup(): Promise<void> {
  await Promise.all([
    process.env.FIG_TEST_NO_BUILD || output(['npm', 'run', 'build', '--if-present'], { cwd: repoPath() }),
    hasDocker() && image('busybox'),
  ]);
}
