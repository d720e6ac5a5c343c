import { equal } from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../e2e/support/scratch.ts';
import { measure } from '../measure.ts';
import type { Options } from '../options.ts';
import { type CaseResult, FIG, within } from '../result.ts';
import { figCommand } from '../tools/fig-deploy.ts';

const FILES = 1000;
const UNCHANGED = 'the same, unchanged';

export async function manyFiles({ runs }: Options): Promise<CaseResult[]> {
  const out = join(scratch(), 'out');
  const dir = scratch({
    'deploy.ts': `import { files } from 'fig-deploy';
export default () => {
  for (let i = 0; i < ${FILES}; i++) files.put({ dest: ${JSON.stringify(`${out}/`)} + i, content: \`file \${i}\\n\`, mode: '644' });
};
`,
  });
  const command = figCommand(dir, '@local', 'deploy.ts', '--json');
  const after = async (): Promise<void> => equal(readdirSync(out).length, FILES);
  const before = async (): Promise<void> => rmSync(out, { recursive: true, force: true });
  const title = '1,000 new files by files.put';
  const measurements = await measure(title, [
    { tool: FIG, runs, command, before, after },
    { tool: UNCHANGED, runs, command, after },
  ]);
  return [{ suite: 'files', title, measurements, targets: [within(5, UNCHANGED, measurements)] }];
}
