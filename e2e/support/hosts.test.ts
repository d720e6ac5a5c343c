import { describe, expect, test } from 'vitest';
import { hasDocker, output, snapshot, sshOptions, startHost } from './index.ts';

describe.skipIf(!hasDocker()).concurrent('test hosts', () => {
  test.for([{ image: 'debian' }, { image: 'debian', systemd: true }, { image: 'busybox' }] as const)(
    '%j answers OpenSSH, and a snapshot sees a rewrite but not a login',
    async (options) => {
      const host = await startHost(options);
      await host.write('/srv/file', 'same');
      const before = await snapshot(host);

      expect(await output(['ssh', ...sshOptions(host.ssh), 'host', 'id -un'])).toBe('deploy');
      expect(await snapshot(host)).toEqual(before);

      await host.sh('cp /srv/file /srv/new && mv /srv/new /srv/file');
      expect(await snapshot(host)).not.toEqual(before);
    },
  );
});
