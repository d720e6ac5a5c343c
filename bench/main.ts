import { cpus, totalmem } from 'node:os';
import { hasTool } from '../e2e/support/available.ts';
import { hasLightHosts } from '../e2e/support/light-host.ts';
import { writeFiles } from '../e2e/support/scratch.ts';
import { chart } from './chart.ts';
import { parseOptions } from './options.ts';
import type { CaseResult } from './result.ts';
import { manyFiles } from './suites/many-files.ts';
import { scale } from './suites/scale.ts';
import { server } from './suites/server.ts';
import { site } from './suites/site.ts';
import { startup } from './suites/startup.ts';
import { transfer } from './suites/transfer.ts';
import { tables } from './tables.ts';

const options = parseOptions(process.argv.slice(2));
if (!hasLightHosts() || !['time', 'rsync'].every(hasTool)) process.exit(2);

const suites = { site, server, files: manyFiles, startup, transfer, scale };
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
const command = ['npm run bench --', ...process.argv.slice(2)].join(' ');

const results: CaseResult[] = [];
for (const name of options.suites) {
  const measured = await suites[name](options);
  results.push(...measured);
  // Saved after each suite, so that a failure in a later one loses nothing.
  writeFiles(options.out, {
    'results.md': `\`${command}\` on ${machine}\n\n${tables(results)}\n`,
    'results.json': `${JSON.stringify({ version: 1, command, machine, results }, null, 2)}\n`,
  });
  if (name === 'site') {
    const heading = `30 operations on ${options.hosts} hosts, ${options.rtt} ms round trip (shorter is better)`;
    writeFiles(options.out, {
      'chart.svg': chart(
        heading,
        measured.filter(({ title }) => !title.endsWith('one host')),
      ),
    });
  }
}
console.log(`${machine}\n\n${tables(results)}\n\nSaved in ${options.out}`);
