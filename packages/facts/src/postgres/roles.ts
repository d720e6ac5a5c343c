import { fact, isPlainObject } from '@fig-deploy/core';
import { jsonIn } from '../json-output.ts';
import { PSQL_CONNECTION, postgresLiteral, postgresName, postgresQuery } from './client.ts';

export interface PostgresRole {
  login: boolean;
  superuser: boolean;
  inherit: boolean;
  createdb: boolean;
  createrole: boolean;
  replication: boolean;
  /** -1 for no limit. */
  connectionLimit: number;
}

const ROLES = `SELECT json_object_agg(rolname, json_build_object(
  'login', rolcanlogin, 'superuser', rolsuper, 'inherit', rolinherit, 'createdb', rolcreatedb,
  'createrole', rolcreaterole, 'replication', rolreplication, 'connectionLimit', rolconnlimit
)) FROM pg_catalog.pg_roles`;

/** The server's roles, by name. */
export const PostgresRoles = fact({
  name: 'postgres.PostgresRoles',
  args: PSQL_CONNECTION,
  requiresCommand: 'psql',
  dependsOn: ['databases/postgres/roles'],
  command: (connection) => postgresQuery(connection, ROLES),
  default: () => ({}),
  process: (lines): Record<string, PostgresRole> => jsonIn(lines, 'psql', isPlainObject),
});

/** A role's password as the server keeps it; empty if it has none, and `null` if only a superuser could read it. */
export const PostgresVerifier = fact({
  name: 'postgres.PostgresVerifier',
  args: { role: postgresName, ...PSQL_CONNECTION },
  requiresCommand: 'psql',
  dependsOn: ['databases/postgres/roles'],
  command: ({ role, ...connection }) =>
    postgresQuery(
      connection,
      `SELECT format('SELECT to_json(coalesce(max(rolpassword), %L)) FROM pg_catalog.pg_authid WHERE rolname = %L', '',
  ${postgresLiteral(role)}) WHERE has_table_privilege('pg_catalog.pg_authid', 'SELECT') \\gexec`,
    ),
  default: () => null,
  process: (lines): string | null => jsonIn<string>(lines, 'psql', (value) => typeof value === 'string'),
});
