import { equal } from 'node:assert/strict';
import { repoPath } from '../../e2e/support/paths.ts';
import { inventoryFile } from '../../e2e/support/project.ts';
import { output } from '../../e2e/support/run.ts';
import { scratch } from '../../e2e/support/scratch.ts';
import { type Member, withFleet } from '../fleet.ts';
import { type Command, type Measurement, measure, time } from '../measure.ts';
import type { Options } from '../options.ts';
import { type CaseResult, FIG, memoryUnder, type Target, within } from '../result.ts';
import { figCommand } from '../tools/fig-deploy.ts';
import { FLOOR, floor } from '../tools/floor.ts';

const SERVERS = 4;
const OPERATIONS = 100;
const CROWD_OPERATIONS = 30;

export function scale({ connections, crowd, rtt, slowRuns }: Options): Promise<CaseResult[]> {
  return withFleet(SERVERS, rtt, async (fleet) => {
    const links = fleet.map(({ link }) => link);
    await seed(fleet);

    const contender = (hosts: number, operations: number) => ({
      tool: `${hosts} hosts × ${operations} operations`,
      runs: slowRuns,
      command: deployTo(fleet, hosts, operations),
      after: async () =>
        equal(
          links.reduce((sum, link) => sum + link.connections, 0),
          hosts,
          'Every host must have one connection of its own.',
        ),
    });
    const tenth = Math.round(connections / 10);
    const contenders = [
      contender(tenth, OPERATIONS),
      contender(connections, OPERATIONS),
      contender(tenth, OPERATIONS * 10),
    ];
    const measurements = await measure('Scale', contenders, links);

    const [base, wide, deep] = measurements as [Measurement, Measurement, Measurement];
    const growth = (what: string, { seconds }: Measurement, limit: number): Target => ({
      what: `growth with ten times the ${what}`,
      value: seconds / base.seconds,
      bound: 'at most',
      limit,
    });
    const targets = [growth('hosts', wide, 10.5), growth('operations', deep, 12), memoryUnder(500, wide)];
    const results = [{ suite: 'scale', title: 'Scale', measurements, targets }];
    if (crowd === 0) return results;

    const title = `${crowd} hosts × ${CROWD_OPERATIONS} operations`;
    const aliases = Array.from({ length: crowd }, (_, index) => fleet[index % fleet.length] as Member);
    const bare = { tool: FLOOR, runs: slowRuns, command: floor(aliases) };
    const large = await measure(title, [{ ...contender(crowd, CROWD_OPERATIONS), tool: FIG }, bare], links);
    const limits = [within(1.6, FLOOR, large), memoryUnder(2 ** 31 / 1e6, large[0] as Measurement)];
    return [...results, { suite: 'scale', title, measurements: large, targets: limits }];
  });
}

/** Converges one server, without the link's delay, and copies its files to the others. */
async function seed(fleet: Member[]): Promise<void> {
  const [{ host, link }, ...others] = fleet as [Member, ...Member[]];
  await time(deployTo([{ host, link, ssh: host.ssh(host.port) }], 1, OPERATIONS * 10));
  for (const other of others) await output(['cp', '-a', host.path('/home/deploy'), other.host.path('/home')]);
}

/** The hosts are aliases of the fleet's few servers. */
function deployTo(fleet: Member[], hosts: number, operations: number): Command {
  const aliases = Array.from({ length: hosts }, (_, index) => [`alias${index}`, fleet[index % fleet.length]?.ssh]);
  const dir = scratch({ 'inventory.ts': inventoryFile({ fleet: Object.fromEntries(aliases) }) });
  return {
    ...figCommand(dir, 'inventory.ts', repoPath('bench/workload/scale.ts'), '--json'),
    env: { OPERATIONS: String(operations) },
  };
}
