import { describe, expect, test } from 'vitest';
import { hasDocker, output, sshOptions, startHost } from '../support/index.ts';

describe.skipIf(!hasDocker())('the sid hosts', () => {
  test('uutils and sudo-rs come first, also under sudo, and the servers start', async () => {
    const host = await startHost({ image: 'sid-tools', systemd: true });
    const ssh = (script) => output(['ssh', ...sshOptions(host.ssh), 'host', script]);

    expect(await ssh('sudo --version 2>&1')).toContain('sudo-rs');
    expect(await ssh('sudo stat --version')).toContain('uutils');
    expect(await ssh('dnf --version')).toContain('dnf5');
    await host.sh('systemctl start mysql postgresql');
    expect(await ssh(`sudo mysql -Ne 'select @@version_comment'`)).not.toMatch(/mariadb/i);
    expect(await ssh(`sudo -u postgres psql -Atc 'select 1'`)).toBe('1');
  });

  test.runIf(process.platform === 'linux')("the tests' own ssh is sid's", async () => {
    const host = await startHost();
    expect(await output(['sh', '-c', 'ssh -V 2>&1'])).toBe(await host.sh('ssh -V 2>&1'));
  });
});
