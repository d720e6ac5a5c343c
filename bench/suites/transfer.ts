import { equal } from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { inventoryFile } from '../../e2e/support/project.ts';
import { output } from '../../e2e/support/run.ts';
import { scratch, writeFiles } from '../../e2e/support/scratch.ts';
import { sshOptions } from '../../e2e/support/ssh-access.ts';
import { inventoryOf, type Member, withFleet } from '../fleet.ts';
import { type Command, measure } from '../measure.ts';
import type { Options } from '../options.ts';
import { type CaseResult, FIG, measurementOf, memoryUnder, within } from '../result.ts';
import { figCommand } from '../tools/fig-deploy.ts';

const HOME = '/home/deploy';

interface Transfer {
  title: string;
  /** The file or folder that travels from the project's folder to the same name in HOME. */
  name: string;
  operation: string;
  rival: { tool: string; command: Command };
  fresh: boolean;
  runs: number;
}

export function transfer(options: Options): Promise<CaseResult[]> {
  return withFleet(1, options.rtt, async (fleet) => {
    const [member] = fleet as [Member];
    const cwd = scratch({ 'inventory.ts': inventoryFile({ fleet: inventoryOf(fleet) }) });
    writeSmallFiles(cwd, options.files);
    await output(['sh', '-c', `head -c ${options.mib}M /dev/urandom >large`], { cwd });

    const flags = sshOptions(member.ssh).join(' ');
    const rsync = ['rsync', '-ac', '-e', `ssh ${flags}`, 'tree/', `host:${HOME}/tree`];
    const scp = ['sh', '-c', `scp ${flags} large host:${HOME}/large && sha256sum large`];
    const tree = {
      name: 'tree',
      operation: 'files.sync',
      rival: { tool: 'rsync -ac', command: { argv: rsync, cwd } },
      runs: options.runs,
    };

    const results = [
      await compare(member, cwd, { ...tree, title: `Sync ${options.files} files, fresh`, fresh: true }),
      await compare(member, cwd, { ...tree, title: `Sync ${options.files} files, unchanged`, fresh: false }),
    ];
    const put = await compare(member, cwd, {
      title: `Put ${options.mib} MiB`,
      name: 'large',
      operation: 'files.put',
      rival: { tool: 'scp + sha256sum', command: { argv: scp, cwd } },
      fresh: true,
      runs: options.slowRuns,
    });
    put.targets.push(memoryUnder(250, measurementOf(FIG, put.measurements)));
    return [...results, put];
  });
}

async function compare({ host, link }: Member, cwd: string, job: Transfer): Promise<CaseResult> {
  const { title, name, rival, runs } = job;
  const digest = `find ${name} -type f -exec sha256sum {} + | LC_ALL=C sort | sha256sum`;
  const wanted = await output(['sh', '-c', digest], { cwd });
  const checked = {
    runs,
    before: async () => job.fresh && host.sh(`rm -rf ${HOME}/${name}`),
    after: async () => equal(await host.sh(`cd ${HOME}; ${digest}`), wanted),
  };
  const command = figCommand(cwd, 'inventory.ts', job.operation, `src=${name}`, `dest=${HOME}/${name}`, '--json');
  const contenders = [{ tool: FIG, command }, rival].map((contender) => ({ ...contender, ...checked }));
  const measurements = await measure(title, contenders, [link]);
  return { suite: 'transfer', title, measurements, targets: [within(2, rival.tool, measurements)] };
}

/** Files of 0.2 to 4 kB, fifty to a folder. */
function writeSmallFiles(dir: string, count: number): void {
  for (let index = 0; index < count; index++) {
    const content = randomBytes(100 + ((index * 37) % 1900)).toString('hex');
    writeFiles(dir, { [`tree/d${Math.floor(index / 50)}/f${index}.txt`]: content });
  }
}
