import { arg, type Change, OperationError, operation } from '@fig-deploy/core';
import {
  facts,
  POSTGRES_GRANTEE,
  type PostgresObjectPrivileges,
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
 * lacks are granted, and its others on the same objects are revoked.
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
  async *plan({ role, on, schema, objects, privileges, withGrantOption, ...connection }, { host }) {
    const [found, schemas] = await Promise.all([
      host.getFact(facts.postgres.PostgresPrivileges, { role, on, schema, ...connection }),
      objects ? undefined : host.getFact(facts.postgres.PostgresPrivileges, { role, on: 'schema', ...connection }),
    ]);
    if (schemas && !entryOf(schemas, schema))
      throw new OperationError(`There is no schema ${schema} in ${connection.psqlDatabase}.`);
    const grantee = role === 'PUBLIC' ? role : postgresIdentifier(role);
    const prefix = on === 'table' || on === 'sequence' ? `${postgresIdentifier(schema)}.` : '';
    const statements: string[] = [];
    const changes: Change[] = [];
    for (const object of objects ?? Object.keys(found)) {
      const current = entryOf(found, object);
      if (!current && privileges.length === 0) continue;
      if (!current) throw new OperationError(`There is no ${on} ${object}, as seen from ${connection.psqlDatabase}.`);
      const wanted = privileges.includes('ALL') ? current.all : privileges;
      const target = `${on} ${prefix}${postgresIdentifier(object)}`;
      const needed = grants(current, wanted, withGrantOption, target, grantee);
      if (needed.length === 0) continue;
      statements.push(...needed);
      const before = Object.keys(current.granted).join(', ') || 'none';
      changes.push({ kind: 'attribute', subject: object, attribute: role, before, after: wanted.join(', ') || 'none' });
    }
    if (statements.length === 0) return host.noop(`${role} has exactly these privileges`);
    yield execute(connection, ['BEGIN', ...statements, 'COMMIT'], {
      label: `set the privileges of ${role}`,
      changes,
      // Where the connecting role may not grant something, the server only warns.
      failedWhen: ({ exitCode, stderr }) =>
        exitCode !== 0 || /privileges (were|could be) (granted|revoked)/.test(stderr),
    });
  },
});

function grants(
  { granted }: PostgresObjectPrivileges,
  wanted: readonly string[],
  grantable: boolean,
  target: string,
  grantee: string,
): string[] {
  const extra = Object.keys(granted).filter((name) => !wanted.includes(name));
  const tooStrong = wanted.filter((name) => granted[name] && !grantable);
  const missing = wanted.filter((name) => granted[name] === undefined || (grantable && !granted[name]));
  return [
    extra.length > 0 && `REVOKE ${extra} ON ${target} FROM ${grantee}`,
    tooStrong.length > 0 && `REVOKE GRANT OPTION FOR ${tooStrong} ON ${target} FROM ${grantee}`,
    missing.length > 0 && `GRANT ${missing} ON ${target} TO ${grantee}${grantable ? ' WITH GRANT OPTION' : ''}`,
  ].filter((statement) => statement !== false);
}
