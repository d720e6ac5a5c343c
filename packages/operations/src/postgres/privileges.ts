import { arg, type Change, OperationError, operation, type Term } from '@fig-deploy/core';
import {
  POSTGRES_GRANTEE,
  PostgresGrants,
  type PostgresObjectGrants,
  PSQL_CONNECTION,
  postgresIdentifier,
  postgresName,
} from '@fig-deploy/facts';
import { entryOf } from '../settings.ts';
import { privilegeNames } from '../sql/privilege-names.ts';
import { execute } from './execute.ts';

const ALIASES = { TEMP: 'TEMPORARY' };

/**
 * Gives a role exactly these privileges on databases, schemas, tables or sequences, in one transaction: those that it
 * lacks are granted, and its others on the same objects are revoked. Those on single columns, and those that a third
 * role granted, stay, with a warning.
 *
 * @example
 * postgres.privileges({ role: 'report', on: 'database', objects: 'app', privileges: 'CONNECT', sudoUser: 'postgres' });
 * postgres.privileges({ role: 'report', on: 'table', privileges: 'SELECT', psqlDatabase: 'app', sudoUser: 'postgres' });
 */
export const privileges = operation({
  name: 'postgres.privileges',
  args: {
    ...POSTGRES_GRANTEE,
    /** The objects' names. For tables and sequences, the default is all that the schema holds now. */
    objects: arg.list(postgresName).optional(),
    /** Such as `SELECT`, `CONNECT` or `ALL`. An empty list revokes them all. */
    privileges: privilegeNames(ALIASES),
    /** Whether the role may grant them to others. */
    withGrantOption: arg.boolean().default(false),
    ...PSQL_CONNECTION,
  },
  subject: ({ role, on, objects, schema }) => `${role} on ${objects?.join(', ') ?? `each ${on} in ${schema}`}`,
  check: ({ on, objects }) =>
    !objects && (on === 'database' || on === 'schema') ? `name the ${on} in \`objects\`.` : undefined,
  verify: true,
  touches: ['databases/postgres/privileges'],
  async *plan({ role, on, schema, objects, privileges, withGrantOption, ...connection }, { host, state }) {
    const [found, schemas] = await Promise.all([
      host.getFact(PostgresGrants, { role, on, schema, ...connection }),
      objects ? undefined : host.getFact(PostgresGrants, { role, on: 'schema', ...connection }),
    ]);
    if (schemas && !entryOf(schemas, schema))
      throw new OperationError(`There is no schema ${schema} in ${connection.psqlDatabase}.`);
    const grantee = role === 'PUBLIC' ? role : postgresIdentifier(role);
    const prefix = on === 'table' || on === 'sequence' ? `${postgresIdentifier(schema)}.` : '';
    const statements: string[] = [];
    const changes: Change[] = [];
    const terms: Term[] = [];
    for (const object of objects ?? Object.keys(found)) {
      const current = entryOf(found, object);
      if (!current && privileges.length === 0) continue;
      if (!current) throw new OperationError(`There is no ${on} ${object}, as seen from ${connection.psqlDatabase}.`);
      const wanted = privileges.includes('ALL') ? current.all : privileges;
      const target = `${on} ${prefix}${postgresIdentifier(object)}`;
      const others = [...current.foreign, ...current.columns.map(({ privilege }) => privilege)];
      if (others.length > 0)
        state.warn(`${role} also has ${others.join(', ')} on ${target}. That is left alone.`, host);
      const needed = grants(current, wanted, withGrantOption, target, grantee);
      if (needed.length === 0) continue;
      terms.push(...needed.map((text) => ({ text })));
      // A privilege that leaves a table leaves its columns too.
      const columns = current.columns.map(({ privilege, grantable }) => grant(privilege, target, grantee, grantable));
      statements.push(...needed, ...columns);
      const before = Object.keys(current.granted).join(', ') || 'none';
      changes.push({ kind: 'attribute', subject: object, attribute: role, before, after: wanted.join(', ') || 'none' });
    }
    if (statements.length === 0) return host.noop(`${role} has exactly these privileges`);
    yield execute(connection, ['BEGIN', ...statements, 'COMMIT'], {
      label: `set the privileges of ${role}`,
      changes,
      terms,
      // Where the connecting role may not grant something, the server only warns.
      failedWhen: ({ exitCode, stderr }) =>
        exitCode !== 0 || /privileges (were|could be) (granted|revoked)/.test(stderr),
    });
  },
});

function grants(
  { granted }: PostgresObjectGrants,
  wanted: readonly string[],
  grantable: boolean,
  target: string,
  grantee: string,
): string[] {
  const extra = Object.keys(granted).filter((name) => !wanted.includes(name));
  const tooStrong = wanted.filter((name) => granted[name] && !grantable);
  const missing = wanted.filter((name) => granted[name] === undefined || (grantable && !granted[name]));
  return [
    ...extra.map((name) => `REVOKE ${name} ON ${target} FROM ${grantee}`),
    ...tooStrong.map((name) => `REVOKE GRANT OPTION FOR ${name} ON ${target} FROM ${grantee}`),
    ...missing.map((name) => grant(name, target, grantee, grantable)),
  ];
}

function grant(privilege: string, target: string, grantee: string, grantable: boolean): string {
  return `GRANT ${privilege} ON ${target} TO ${grantee}${grantable ? ' WITH GRANT OPTION' : ''}`;
}
