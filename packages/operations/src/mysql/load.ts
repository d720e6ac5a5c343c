import { arg, operation, sh } from '@fig-deploy/core';
import { MYSQL_CONNECTION, mysql, pathWord } from '@fig-deploy/facts';

/**
 * Runs a file of SQL on the host in MySQL or MariaDB, until a statement fails. What ran before it stays.
 *
 * @example
 * mysql.load({ src: '/var/backups/app.sql', database: 'app', sudo: true });
 */
export const load = operation({
  name: 'mysql.load',
  idempotent: false,
  args: {
    /** The file on the host. */
    src: arg.name(),
    /** The database to run it in. */
    database: arg.name().optional(),
    ...MYSQL_CONNECTION,
  },
  subject: ({ src }) => src,
  *plan({ src, database, ...connection }) {
    yield sh`${mysql(connection, database)} <${pathWord(src)}`.with({ label: `load ${src}` });
  },
});
