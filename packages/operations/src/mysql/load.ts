import { arg, operation } from '@fig-deploy/core';
import { MYSQL_CONNECTION, mysql, pathWord } from '@fig-deploy/facts';
import { feedFile } from './feed-file.ts';

/**
 * Runs a file of SQL on the host in MySQL or MariaDB, until a statement fails. What ran before it stays. The
 * GTIDs at the top of a MySQL dump are taken over only by a server that has none of them.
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
  touches: ['databases/mysql'],
  *plan({ src, database, ...connection }) {
    yield feedFile(pathWord(src), mysql(connection, database)).with({ label: `load ${src}` });
  },
});
