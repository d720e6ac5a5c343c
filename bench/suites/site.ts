import type { Options } from '../options.ts';
import type { CaseResult } from '../result.ts';
import { runWorkload } from './workload.ts';

const RESET = 'rm -rf /srv/app /home/app; userdel app; ! getent group app || groupdel app';

export function site(options: Options): Promise<CaseResult[]> {
  return runWorkload(options, 'site', {
    first: { title: 'First run', job: 'deploy', prepare: RESET, timesFloor: 4, timesFaster: 8 },
    'first-alone': { title: 'First run, one host', job: 'deploy', prepare: RESET, alone: true, timesFloor: 2.2 },
    unchanged: { title: 'Nothing to change', job: 'deploy', timesFloor: 1.35 },
    dry: { title: 'Dry run', job: 'dry', timesFloor: 1.35 },
    changed: { title: 'One file changed', job: 'deploy', prepare: 'echo drift >/srv/app/d0/s3.conf', timesFloor: 1.7 },
    exec: { title: 'exec -- true', job: 'exec', timesFloor: 1.15 },
  });
}
