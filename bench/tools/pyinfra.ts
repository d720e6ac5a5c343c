import { writeFiles } from '../../e2e/support/scratch.ts';
import type { Member } from '../fleet.ts';
import type { Command } from '../measure.ts';
import type { Tool, Workload } from './tool.ts';

export function pyinfra(dir: string, fleet: Member[], workload: Workload): Tool {
  const hosts = fleet.map(({ host, ssh }) => `("${host.name}", ${JSON.stringify(ssh)}),`);
  writeFiles(dir, { 'inventory.py': `fleet = [${hosts.join('\n')}]\n` });
  const command = (...args: string[]): Command => ({
    argv: ['pyinfra', '--sudo', `--parallel=${fleet.length}`, 'inventory.py', ...args],
    cwd: dir,
  });
  return {
    name: 'pyinfra',
    // With -y it skips its preview, and so reads each fact once rather than twice.
    deploy: command(`pyinfra_${workload}.py`, '-y'),
    dry: command(`pyinfra_${workload}.py`, '--dry'),
    exec: command('exec', '--', 'true'),
  };
}
