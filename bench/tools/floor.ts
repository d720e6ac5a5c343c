import { join } from 'node:path';
import { repoPath } from '../../e2e/support/paths.ts';
import { scratch } from '../../e2e/support/scratch.ts';
import type { Member } from '../fleet.ts';
import type { Command } from '../measure.ts';

export const FLOOR = 'floor';

export function floor(fleet: Member[]): Command {
  const dir = scratch({ 'floor.json': JSON.stringify(fleet.map(({ ssh }) => ssh)) });
  return { argv: [process.execPath, repoPath('bench/tools/floor.cjs'), join(dir, 'floor.json')] };
}
