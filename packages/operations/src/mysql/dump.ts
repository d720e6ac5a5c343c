import { arg, operation, sh } from '@fig-deploy/core';
import { MYSQL_CONNECTION, MysqlEventsRefusal, mysqlClient, mysqlProgram } from '@fig-deploy/facts';
import { produceFile } from '../files/write/produce-file.ts';
import { DUMP_FILE } from '../sql/dump-file.ts';

// MariaDB's program refuses the option.
const NO_GTIDS = sh`$(${mysqlProgram('dump')} --help | grep -q set-gtid-purged && echo --set-gtid-purged=OFF)`;

/**
 * Writes a MySQL or MariaDB database to a file on the host as SQL, with its routines, triggers and events. It is read in
 * one transaction, so InnoDB tables are consistent and stay open to writers. The file holds no GTIDs, so any server can
 * load it, but it cannot seed a replica.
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
  touches: ({ dest }) => [dest],
  async *plan({ dest, mode, database, ...connection }, { host, state }) {
    const refusal = await host.getFact(MysqlEventsRefusal, { database, ...connection });
    if (refusal) state.warn(`The dump ${dest} holds no events. ${refusal}`, host);
    const options = ['--single-transaction', '--routines', ...(refusal ? [] : ['--events']), '--skip-dump-date'];
    const which = database ? ['--', database] : '--all-databases';
    const producer = sh`${mysqlClient('dump', connection)} ${options} ${NO_GTIDS} ${which}`;
    yield* produceFile(host, { path: dest, mode, producer, label: `dump ${database ?? 'all databases'} to ${dest}` });
  },
});
