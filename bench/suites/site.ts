import { equal } from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { repoPath } from '../../e2e/support/paths.ts';
import { scratch } from '../../e2e/support/scratch.ts';
import { type Member, withFleet } from '../fleet.ts';
import { type Contender, type Measurement, measure, time } from '../measure.ts';
import type { Options } from '../options.ts';
import { type CaseResult, FIG, measurementOf, type Target, within } from '../result.ts';
import { figDeploy } from '../tools/fig-deploy.ts';
import { FLOOR, floor } from '../tools/floor.ts';
import { setUpPeers } from '../tools/peers.ts';
import type { Tool } from '../tools/tool.ts';

interface SiteCase {
  title: string;
  job: 'deploy' | 'dry' | 'exec';
  /** Runs on every host before each run. */
  prepare?: string;
  timesFloor?: number;
  timesFaster?: number;
}

const CASES: Record<Options['cases'][number], SiteCase> = {
  first: {
    title: 'First run',
    job: 'deploy',
    prepare: 'rm -rf /srv/app /home/app; userdel app; ! getent group app || groupdel app',
    timesFaster: 10,
  },
  unchanged: { title: 'Nothing to change', job: 'deploy', timesFloor: 1.6, timesFaster: 25 },
  dry: { title: 'Dry run', job: 'dry', timesFloor: 1.6, timesFaster: 25 },
  changed: { title: 'One file changed', job: 'deploy', prepare: 'echo drift >/srv/app/d0/s3.conf', timesFloor: 2.2 },
  exec: { title: 'exec -- true', job: 'exec', timesFloor: 1.3 },
};

export function site(options: Options): Promise<CaseResult[]> {
  return withFleet(options.hosts, options.rtt, async (fleet) => {
    const dir = scratch();
    cpSync(repoPath('bench/workload'), dir, { recursive: true });
    const fig = figDeploy(dir, fleet);
    const peers = setUpPeers(options.peers, dir, fleet);

    // This run fills the caches, and leaves the state that every later run of every tool must leave too.
    await time(fig.deploy);
    const [wanted] = await states(fleet);

    const results: CaseResult[] = [];
    for (const siteCase of options.cases.map((name) => CASES[name])) {
      const { title, job, prepare } = siteCase;
      const contender = (tool: Tool, runs: number): Contender => ({
        tool: tool.name,
        runs,
        command: tool[job],
        before: async () => prepare && Promise.all(fleet.map(({ host }) => host.sh(prepare))),
        async after() {
          await tool.disconnect?.();
          for (const state of await states(fleet)) equal(state, wanted);
        },
      });
      const contenders = [
        contender(fig, options.runs),
        { tool: FLOOR, runs: options.runs, command: floor(fleet) },
        ...peers.map((peer) => contender(peer, options.slowRuns)),
      ];
      const measurements = await measure(
        title,
        contenders,
        fleet.map(({ link }) => link),
      );
      results.push({ suite: 'site', title, measurements, targets: targets(siteCase, measurements) });
    }
    return results;
  });
}

function states(fleet: Member[]): Promise<string[]> {
  const script = readFileSync(repoPath('bench/workload/state.sh'), 'utf8');
  return Promise.all(fleet.map(({ host }) => host.sh(script)));
}

function targets({ timesFloor, timesFaster }: SiteCase, measurements: Measurement[]): Target[] {
  const found = timesFloor ? [within(timesFloor, FLOOR, measurements)] : [];
  const peers = measurements.filter(({ tool }) => tool !== FIG && tool !== FLOOR);
  if (timesFaster && peers.length > 0) {
    const value = Math.min(...peers.map(({ seconds }) => seconds)) / measurementOf(FIG, measurements).seconds;
    found.push({ what: "best peer's time ÷ ours", value, bound: 'at least', limit: timesFaster });
  }
  return found;
}
