import { rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../e2e/support/scratch.ts';
import { type Command, type Contender, measure, time } from '../measure.ts';
import type { Options } from '../options.ts';
import { type CaseResult, FIG, within } from '../result.ts';
import { figCommand } from '../tools/fig-deploy.ts';
import { installedPeers } from '../tools/peers.ts';

const NODE = 'bare node';

const DEPLOY = `import { files } from 'fig-deploy';
export default () => {
  files.directory({ path: 'made' });
};
`;

export async function startup(options: Options): Promise<CaseResult[]> {
  const dir = scratch({ 'deploy.ts': DEPLOY, 'empty.js': '' });
  const path = join(dir, 'made');
  // These take a fraction of a second, so they need, and can afford, more runs.
  const runs = options.runs * 4;
  const bare = { tool: NODE, runs, command: { argv: [process.execPath, 'empty.js'], cwd: dir } };
  const withPyinfra = installedPeers(options.peers).includes('pyinfra');

  async function compare(title: string, limit: number, ours: Command, pyinfra: string[], after?: Contender['after']) {
    await time(ours);
    await after?.();
    const contenders: Contender[] = [{ tool: FIG, runs, command: ours, after }, bare];
    if (withPyinfra && pyinfra.length > 0) {
      contenders.push({ tool: 'pyinfra', runs: options.runs, command: { argv: ['pyinfra', ...pyinfra] }, after });
    }
    const measurements = await measure(title, contenders);
    return { suite: 'startup', title, measurements, targets: [within(limit, NODE, measurements)] };
  }

  // Fails unless the run made the folder.
  const undo = async (): Promise<void> => rmdirSync(path);
  const operation = ['@local', 'files.directory', `path=${path}`];
  return [
    await compare('--version', 2, figCommand(dir, '--version'), ['--version']),
    await compare('One operation on @local', 4, figCommand(dir, ...operation), [...operation, '-y'], undo),
    await compare('The same from a deploy file', 3, figCommand(dir, '@local', 'deploy.ts'), [], undo),
  ];
}
