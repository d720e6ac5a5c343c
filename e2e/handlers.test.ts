import { beforeAll, describe, expect, test, vi } from 'vitest';
import { hasDocker, inventoryFile, named, project, startHost } from './support/index.ts';

describe.skipIf(!hasDocker())('a restart is never lost', () => {
  let host;
  beforeAll(async () => {
    host = await startHost();
  });

  const ARGS = ['inventory.ts', 'deploy.ts', '--sudo'];
  const deployWith = (dir, between) =>
    project({
      'config.ts': 'export const HISTORY = false;',
      'inventory.ts': inventoryFile({ web: { web1: host.ssh } }),
      'deploy.ts': `
        import { files, handler, server } from 'fig-deploy';
        const restart = handler('Restart', () => server.shell({ name: 'restart', commands: 'echo restarted >>${dir}/log' }));
        export default () => {
          files.put({ content: 'new', dest: '${dir}/conf', notify: restart });
          server.shell({ commands: '${between}', creates: '${dir}/mended' });
        };`,
    });

  async function restartsOnce(site, dir) {
    expect(await host.sh(`ls ${dir}`)).not.toContain('log');
    await host.sh(`touch ${dir}/mended`);
    expect(named((await site.json(ARGS)).report, 'changed')).toEqual(['restart']);
    expect(named((await site.json(ARGS)).report, 'changed')).toEqual([]);
    expect(await host.sh(`cat ${dir}/conf ${dir}/log`)).toBe('newrestarted');
    expect(await host.sh('find /home /root -path "*/.local*"')).toBe('');
  }

  test('when a later operation fails', async () => {
    const site = deployWith('/srv/failed', 'false');
    expect((await site.run(ARGS)).code).toBe(1);
    await restartsOnce(site, '/srv/failed');
  });

  test('when the controller is killed between the change and the restart', async () => {
    const site = deployWith('/srv/killed', 'touch /srv/killed/between; sleep 60');
    const running = site.run(ARGS);
    await vi.waitFor(() => host.sh('test -e /srv/killed/between'), { timeout: 60_000, interval: 100 });
    running.child.kill('SIGKILL');
    await running;
    await restartsOnce(site, '/srv/killed');
  });
});
