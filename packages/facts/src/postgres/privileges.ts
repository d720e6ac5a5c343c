import { arg, fact } from '@fig-deploy/core';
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

/** The privileges that a role has been granted on each object of a kind, by the object's name. Inherited ones are left out. */
export const PostgresPrivileges = fact({
  name: 'postgres.PostgresPrivileges',
  args: { ...POSTGRES_GRANTEE, ...PSQL_CONNECTION },
  requiresCommand: 'psql',
  command({ role, on, schema, ...connection }) {
    const relations = (code: string, kinds: string): string =>
      `relname, relowner, relacl, acldefault('${code}', relowner) FROM pg_class WHERE relkind = ANY ('{${kinds}}')
AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = ${postgresLiteral(schema)})`;
    const objects = {
      database: "datname, datdba, datacl, acldefault('d', datdba) FROM pg_database",
      schema: "nspname, nspowner, nspacl, acldefault('n', nspowner) FROM pg_namespace",
      table: relations('r', 'r,p,v,m,f'),
      sequence: relations('s', 'S'),
    }[on];
    const grantee = role === 'PUBLIC' ? '0' : `(SELECT oid FROM pg_roles WHERE rolname = ${postgresLiteral(role)})`;
    // What a third role has granted, only that role can revoke.
    return postgresQuery(
      connection,
      `SET search_path = pg_catalog;
SELECT coalesce(json_object_agg(name, json_build_object(
  'all', (SELECT json_agg(DISTINCT privilege_type) FROM aclexplode(initial)),
  'granted', (SELECT coalesce(json_object_agg(privilege_type, is_grantable), '{}') FROM aclexplode(coalesce(acl, initial))
    WHERE grantee = ${grantee} AND (grantor = owner OR pg_get_userbyid(grantor) = current_user))
)), '{}') FROM (SELECT ${objects}) AS objects (name, owner, acl, initial)`,
    );
  },
  default: () => ({}),
  process: (lines): Record<string, PostgresObjectPrivileges> => JSON.parse(lines.join('\n')),
});
