import { fact, isPlainObject } from '@fig-deploy/core';
import { jsonIn } from '../json-output.ts';
import { PSQL_CONNECTION, postgresQuery } from './client.ts';

export interface PostgresDatabase {
  owner: string;
  encoding: string;
  lcCollate: string;
  lcCtype: string;
  tablespace: string;
  /** -1 for no limit. */
  connectionLimit: number;
}

const DATABASES = `SELECT json_object_agg(datname, json_build_object(
  'owner', pg_get_userbyid(datdba), 'encoding', pg_encoding_to_char(encoding), 'lcCollate', datcollate,
  'lcCtype', datctype, 'tablespace', spcname, 'connectionLimit', datconnlimit
)) FROM pg_catalog.pg_database JOIN pg_catalog.pg_tablespace AS space ON space.oid = dattablespace`;

/** The server's databases, by name. */
export const PostgresDatabases = fact({
  name: 'postgres.PostgresDatabases',
  args: PSQL_CONNECTION,
  requiresCommand: 'psql',
  dependsOn: ['databases/postgres/databases'],
  command: (connection) => postgresQuery(connection, DATABASES),
  default: () => ({}),
  process: (lines): Record<string, PostgresDatabase> => jsonIn(lines, 'psql', isPlainObject),
});
