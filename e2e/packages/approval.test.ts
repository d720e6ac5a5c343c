import { join } from 'node:path';
import { addDeploy, apt, disconnectAll, files, Inventory, runOps, State } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasDocker, scratch, type TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';
import { apply, outcome, statuses } from './apply.ts';
import { buildDebs, debState } from './debs.ts';

describe.skipIf(!hasDocker())('approving and checking packages', () => {
  let host: TestHost;
  let plan: string;
  const publish = (script) => buildDebs(host, `${script}; index /srv/apt`);

  async function run(deploy, options = {}) {
    const state = new State(new Inventory([host.docker]), {}, options);
    addDeploy(state, () => void deploy());
    return runOps(state).finally(() => disconnectAll(state));
  }

  beforeAll(async () => {
    host = await startLinkedHost();
    plan = join(scratch(), 'plan.json');
    await publish(`for name in app lib victim a b c d; do deb /srv/apt $name 1; done
      echo 'deb [trusted=yes] copy:/srv/apt ./' >/etc/apt/sources.list.d/local.list`);
  });

  test('a plan that was made before there were lists is applied', async () => {
    const deploy = () => apt.packages({ packages: 'victim' });
    expect(await apply(host, deploy, true)).toMatchObject([{ status: 'changed', provisional: true }]);
    await run(deploy, { savePlan: plan });
    await run(deploy, { plan });
    expect(await debState(host, 'victim')).toBe('ii 1');
  });

  test('another version, and a removal that the plan did not name, are refused; less to do is not', async () => {
    const deploy = () => apt.packages({ packages: ['app', 'lib'] });
    await run(deploy, { savePlan: plan });
    await publish(`deb /srv/apt app 2 'Conflicts: victim'`);
    await host.sh('apt-get -qq update');
    expect(JSON.stringify(await run(deploy, { plan }).catch(String))).toMatch(/remove victim.*install app 2/);
    expect([await debState(host, 'app'), await debState(host, 'victim')]).toEqual(['', 'ii 1']);

    await run(deploy, { savePlan: plan });
    await host.sh('apt-get -qqy install lib');
    await run(deploy, { plan });
    expect(await debState(host, 'app')).toBe('ii 2');
  });

  test('an install unsettles the system, but not a site, and a refresh unsettles neither', async () => {
    const after = async (args) => {
      const deploy = () => [
        apt.packages(args),
        files.directory({ path: '/srv/site' }),
        files.directory({ path: '/etc/site' }),
      ];
      return (await apply(host, deploy, true)).map(({ provisional }) => provisional === true);
    };
    expect(await after({ packages: 'a' })).toEqual([false, false, true]);
    expect(await after({ packages: 'lib', update: true })).toEqual([false, false, false]);
  });

  test('the check takes no request of its own', async () => {
    const requests = async (args) => (await run(() => apt.packages({ ...args, latest: true }))).hosts[0]?.requests;
    const checked = await requests({ packages: ['lib', 'a'] });
    expect(checked).toBeGreaterThan(0);
    expect(checked).toBe(await requests({ packages: ['lib', 'b'], verify: false }));
  });

  test('an apt-get that succeeds and does nothing is caught', async () => {
    await host.write(
      '/usr/local/sbin/apt-get',
      '#!/bin/sh\ncase $* in *--simulate*) exec /usr/bin/apt-get "$@" ;; esac\n',
    );
    await host.sh('chmod +x /usr/local/sbin/apt-get');
    expect(await statuses(host, () => apt.packages({ packages: 'c' }))).toEqual([
      expect.stringContaining('c: version is not 1'),
    ]);
    expect(await statuses(host, () => apt.packages({ packages: 'lib', present: false }))).toEqual([
      expect.stringContaining('not absent'),
    ]);
    expect(await statuses(host, () => apt.packages({ packages: 'c', verify: false }))).toEqual(['changed']);

    await host.write('/usr/local/sbin/apt-get', '#!/bin/sh\n');
    expect(await outcome(host, () => apt.packages({ packages: 'd' }))).toMatchObject({
      status: 'failed',
      warnings: expect.stringContaining('no summary'),
    });
  });
});
