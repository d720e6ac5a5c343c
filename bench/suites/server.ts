import { hasTool } from '../../e2e/support/available.ts';
import type { Options } from '../options.ts';
import type { CaseResult } from '../result.ts';
import { runWorkload, script } from './workload.ts';

export async function server(options: Options): Promise<CaseResult[]> {
  if (!['apt-get', 'crontab', 'git'].every(hasTool)) return [];
  const first = { job: 'deploy', prepare: script('server-reset') } as const;
  const cases = {
    first: { ...first, title: 'Server, first run' },
    'first-alone': { ...first, title: 'Server, first run, one host', alone: true },
    unchanged: { title: 'Server, nothing to change', job: 'deploy' },
    'unchanged-alone': { title: 'Server, nothing to change, one host', job: 'deploy', alone: true },
  } as const;
  return runWorkload(options, 'server', cases, script('server-setup'));
}
