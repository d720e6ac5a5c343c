import { arg, operation } from '@fig-deploy/core';
import { MYSQL_CONNECTION, mysqlStatements } from '@fig-deploy/facts';

/**
 * Runs SQL in MySQL or MariaDB, statement by statement, until one fails. Rows go to the operation's stdout, with tabs
 * between their columns.
 *
 * @example
 * mysql.sql({ sql: 'ANALYZE TABLE orders', database: 'app', sudo: true });
 */
export const sql = operation({
  name: 'mysql.sql',
  idempotent: false,
  args: {
    /** The statements. They stay out of the process list. */
    sql: arg.name(),
    /** The database to run them in. */
    database: arg.name().optional(),
    ...MYSQL_CONNECTION,
  },
  subject: ({ sql }) => sql,
  touches: ['databases/mysql'],
  *plan({ sql, database, ...connection }) {
    yield mysqlStatements(connection, sql, database).with({ label: `run SQL${database ? ` in ${database}` : ''}` });
  },
});
