import { beforeAll, describe } from 'vitest';
import { hasDocker, type ImageName, type TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';
import { mysqlTests } from './mysql-tests.ts';
import { postgresTests } from './postgres-tests.ts';

/** Tests the database modules against the servers of an image. `server` names both its unit and its client. */
export function databaseTests(image: ImageName, server: 'mariadb' | 'mysql'): void {
  describe.skipIf(!hasDocker())('databases', () => {
    let host: TestHost;
    beforeAll(async () => {
      host = await startLinkedHost({ image, systemd: true });
      await host.sh(`systemctl start postgresql ${server}`);
    });

    describe('postgres', () => postgresTests(() => host));
    describe('mysql', () => mysqlTests(() => host, server));
  });
}
