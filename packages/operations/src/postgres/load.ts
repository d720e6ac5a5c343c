import { arg, operation, sh } from '@fig-deploy/core';
import { PSQL_CONNECTION, pathWord, psql } from '@fig-deploy/facts';
import { flags } from '../flags.ts';

/**
 * Runs a file of SQL on the host in `psqlDatabase`, until a statement fails.
 *
 * @example
 * postgres.load({ src: '/var/lib/postgresql/app.sql', psqlDatabase: 'app', sudoUser: 'postgres' });
 */
export const load = operation({
  name: 'postgres.load',
  idempotent: false,
  args: {
    /** The file on the host. */
    src: arg.name(),
    /** Load all of it or nothing. Turn this off for a file that creates databases or has transactions of its own. */
    singleTransaction: arg.boolean().default(true),
    ...PSQL_CONNECTION,
    /** The database to run it in. */
    psqlDatabase: arg.name(),
  },
  subject: ({ src }) => src,
  touches: ['databases/postgres'],
  *plan({ src, singleTransaction, ...connection }) {
    const label = `load ${src} into ${connection.psqlDatabase}`;
    yield sh`${psql(connection)} ${flags({ '--single-transaction': singleTransaction })} --file ${pathWord(src)}`.with({
      label,
      explain: ({ stderr }) => `Could not ${label}: ${stderr.trim()}`,
    });
  },
});
