import { fact } from '@fig-deploy/core';
import { MYSQL_CONNECTION, mysqlAreas, mysqlQuery, mysqlRows } from './client.ts';

const DATABASES =
  'SELECT SCHEMA_NAME, DEFAULT_CHARACTER_SET_NAME, DEFAULT_COLLATION_NAME FROM information_schema.SCHEMATA';

/** The server's databases by name, each with its default character set and collation. */
export const MysqlDatabases = fact({
  name: 'mysql.MysqlDatabases',
  args: MYSQL_CONNECTION,
  command: (connection) => mysqlQuery(connection, DATABASES),
  process: (lines): Record<string, { charset: string; collate: string }> =>
    Object.fromEntries(mysqlRows(lines, 3).map(([name, charset, collate]) => [name, { charset, collate }])),
  dependsOn: (_, value) => mysqlAreas('databases', Object.keys(value ?? {}).length),
});
