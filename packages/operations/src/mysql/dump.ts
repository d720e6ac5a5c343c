import { arg, operation, sh } from '@fig-deploy/core';
import { MYSQL_CONNECTION, mysqlClient } from '@fig-deploy/facts';
import { produceFile } from '../files/write/produce-file.ts';
import { DUMP_FILE } from '../sql/dump-file.ts';

/**
 * Writes a MySQL or MariaDB database to a file on the host as SQL, with its triggers and routines. It reads in one
 * transaction, so InnoDB tables are consistent and stay open to writers.
 *
 * @example
 * mysql.dump({ dest: '/var/backups/app.sql', database: 'app', sudo: true });
 */
export const dump = operation({
  name: 'mysql.dump',
  idempotent: false,
  args: {
    ...DUMP_FILE,
    /** The database to dump. By default, all of them. */
    database: arg.name().optional(),
    ...MYSQL_CONNECTION,
  },
  async *plan({ dest, mode, database, ...connection }, { host }) {
    const which = database ? ['--', database] : '--all-databases';
    const producer = sh`${mysqlClient('dump', connection)} --single-transaction --routines --skip-dump-date ${which}`;
    yield* produceFile(host, { path: dest, mode, producer, label: `dump ${database ?? 'all databases'} to ${dest}` });
  },
});
