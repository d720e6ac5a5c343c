import { arg, operation } from '@fig-deploy/core';
import { PSQL_CONNECTION } from '@fig-deploy/facts';
import { execute } from './execute.ts';

/**
 * Runs SQL through `psql`, statement by statement, until one fails. Rows go to the operation's stdout, with `|` between
 * their columns.
 *
 * @example
 * postgres.sql({ sql: 'CREATE EXTENSION IF NOT EXISTS pg_trgm', psqlDatabase: 'app', sudoUser: 'postgres' });
 */
export const sql = operation({
  name: 'postgres.sql',
  idempotent: false,
  args: {
    /** The statements. They stay out of the process list. */
    sql: arg.name(),
    ...PSQL_CONNECTION,
  },
  subject: ({ sql }) => sql,
  touches: ['databases/postgres'],
  *plan({ sql, ...connection }) {
    yield execute(connection, [sql], { label: `run SQL in ${connection.psqlDatabase}`, effects: undefined });
  },
});
