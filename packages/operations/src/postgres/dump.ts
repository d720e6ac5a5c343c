import { arg, operation } from '@fig-deploy/core';
import { PSQL_CONNECTION, postgresClient } from '@fig-deploy/facts';
import { produceFile } from '../files/write/produce-file.ts';
import { DUMP_FILE } from '../sql/dump-file.ts';

/**
 * Writes `psqlDatabase` to a file on the host as SQL, with `pg_dump`.
 *
 * @example
 * postgres.dump({ dest: '/var/lib/postgresql/app.sql', psqlDatabase: 'app', sudoUser: 'postgres' });
 */
export const dump = operation({
  name: 'postgres.dump',
  idempotent: false,
  args: {
    ...DUMP_FILE,
    ...PSQL_CONNECTION,
    /** The database to dump. */
    psqlDatabase: arg.name(),
  },
  touches: ({ dest }) => [dest],
  async *plan({ dest, mode, ...connection }, { host }) {
    const label = `dump ${connection.psqlDatabase} to ${dest}`;
    yield* produceFile(host, { path: dest, mode, label, producer: postgresClient('pg_dump', connection) });
  },
});
