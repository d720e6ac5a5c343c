import { CLI } from '../../e2e/support/paths.ts';
import { inventoryFile } from '../../e2e/support/project.ts';
import { writeFiles } from '../../e2e/support/scratch.ts';
import { inventoryOf, type Member } from '../fleet.ts';
import type { Command } from '../measure.ts';
import { FIG } from '../result.ts';
import type { Tool, Workload } from './tool.ts';

export function figCommand(cwd: string, ...args: string[]): Command {
  return { argv: [process.execPath, CLI, ...args], cwd, json: args.includes('--json') };
}

export function figDeploy(dir: string, fleet: Member[], workload: Workload): Tool {
  writeFiles(dir, { 'inventory.ts': inventoryFile({ fleet: inventoryOf(fleet) }) });
  return {
    name: FIG,
    deploy: figCommand(dir, 'inventory.ts', `${workload}.ts`, '--json'),
    dry: figCommand(dir, 'inventory.ts', `${workload}.ts`, '--json', '--dry'),
    exec: figCommand(dir, 'inventory.ts', 'exec', '--json', '--sudo', '--', 'true'),
  };
}
