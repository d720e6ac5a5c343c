import { arg, fact, isPlainObject } from '@fig-deploy/core';
import { jsonIn } from '../json-output.ts';
import { PSQL_CONNECTION, postgresLiteral, postgresName, postgresQuery } from './client.ts';

/** Whose privileges are meant, and on what. */
export const POSTGRES_GRANTEE = {
  /** The role, or `PUBLIC` for everyone. */
  role: postgresName.transform((name) => (name === 'public' ? 'PUBLIC' : name)),
  /** The kind of object; `table` takes in views. Schemas, tables and sequences are those of `psqlDatabase`. */
  on: arg.oneOf('database', 'schema', 'table', 'sequence'),
  /** The schema that holds the tables or sequences. */
  schema: postgresName.default('public'),
};

export interface PostgresObjectPrivileges {
  /** What `ALL` stands for on this object. */
  all: string[];
  /** The role's own privileges, each with whether it may pass it on. */
  granted: Record<string, boolean>;
}

export interface PostgresObjectGrants extends PostgresObjectPrivileges {
  /** What third roles have granted it, such as `SELECT from ann`. Only they can revoke that. */
  foreign: string[];
  /** What it has on single columns, as `GRANT` takes it, and whether it may pass that on. */
  columns: { privilege: string; grantable: boolean }[];
}

/** `PostgresPrivileges`, and what the role holds on the same objects in other ways. */
export const PostgresGrants = fact({
  name: 'postgres.PostgresGrants',
  args: { ...POSTGRES_GRANTEE, ...PSQL_CONNECTION },
  requiresCommand: 'psql',
  dependsOn: ['databases/postgres/privileges'],
  command({ role, on, schema, ...connection }) {
    const relations = (code: string, kinds: string): string =>
      `oid, relname, relowner, relacl, acldefault('${code}', relowner) FROM pg_class WHERE relkind = ANY ('{${kinds}}')
AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = ${postgresLiteral(schema)})`;
    const objects = {
      database: "0, datname, datdba, datacl, acldefault('d', datdba) FROM pg_database",
      schema: "0, nspname, nspowner, nspacl, acldefault('n', nspowner) FROM pg_namespace",
      table: relations('r', 'r,p,v,m,f'),
      sequence: relations('s', 'S'),
    }[on];
    const grantee = role === 'PUBLIC' ? '0' : `(SELECT oid FROM pg_roles WHERE rolname = ${postgresLiteral(role)})`;
    const own = '(grantor = owner OR pg_get_userbyid(grantor) = current_user)';
    return postgresQuery(
      connection,
      `SET search_path = pg_catalog;
SELECT coalesce(json_object_agg(name, json_build_object(
  'all', (SELECT json_agg(DISTINCT privilege_type) FROM aclexplode(initial)),
  'granted', (SELECT coalesce(json_object_agg(privilege_type, is_grantable), '{}') FROM aclexplode(coalesce(acl, initial))
    WHERE grantee = ${grantee} AND ${own}),
  'foreign', (SELECT coalesce(json_agg(format('%s from %s', privilege_type, pg_get_userbyid(grantor))), '[]')
    FROM aclexplode(acl) WHERE grantee = ${grantee} AND NOT ${own}),
  'columns', (SELECT coalesce(json_agg(json_build_object(
      'privilege', format('%s (%I)', privilege_type, attname), 'grantable', is_grantable)), '[]')
    FROM pg_attribute, aclexplode(attacl)
    WHERE attrelid = relation AND NOT attisdropped AND grantee = ${grantee} AND ${own})
)), '{}') FROM (SELECT ${objects}) AS objects (relation, name, owner, acl, initial)`,
    );
  },
  default: () => ({}),
  process: (lines): Record<string, PostgresObjectGrants> => jsonIn(lines, 'psql', isPlainObject),
});

/** The privileges that a role has been granted on each object of a kind, by the object's name. Inherited ones are left out. */
export const PostgresPrivileges = fact({
  name: 'postgres.PostgresPrivileges',
  args: { ...POSTGRES_GRANTEE, ...PSQL_CONNECTION },
  derive: async (args, { host }): Promise<Record<string, PostgresObjectPrivileges>> =>
    Object.fromEntries(
      Object.entries(await host.getFact(PostgresGrants, args)).map(([name, { all, granted }]) => [
        name,
        { all, granted },
      ]),
    ),
});
