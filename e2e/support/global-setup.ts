import { repoPath } from './paths.ts';
import { output } from './run.ts';

/** Builds the command under test. An image is built by the first test to use it. */
export default async function setup(): Promise<void> {
  if (!process.env.FIG_TEST_NO_BUILD) await output(['npm', 'run', 'build'], { cwd: repoPath() });
  // Each project comes here in turn.
  process.env.FIG_TEST_NO_BUILD = '1';
}
