import { arg, FactError, operation, secret } from '@fig-deploy/core';
import {
  facts,
  PostgresVerifier,
  PSQL_CONNECTION,
  type PsqlConnection,
  postgresIdentifier,
  postgresLiteral,
  postgresName,
} from '@fig-deploy/facts';
import { entryOf, settingChanges, unmet } from '../settings.ts';
import { settingTerms } from '../sql/terms.ts';
import { execute } from './execute.ts';
import { isPassword, passwordToSend } from './password.ts';

// An error would quote the statement cut short, and part of a password is not recognised as a secret.
const NO_QUOTING = '\\set VERBOSITY terse';

/**
 * Creates, alters or drops a PostgreSQL role. What is left out stays as it is on an existing role; a new one may log
 * in, inherits, and has no other powers.
 *
 * @example
 * postgres.role({ role: 'app', password: process.env.DB_PASSWORD, sudoUser: 'postgres' });
 */
export const role = operation({
  name: 'postgres.role',
  args: {
    /** The role's name. */
    role: postgresName,
    /** Whether the role should exist. One that still owns something cannot be dropped. */
    present: arg.boolean().default(true),
    /**
     * Its password, or an MD5 or SCRAM verifier. Only a superuser can compare it: for others it is set on every run. If
     * this is the connecting role and the server refuses it, this password is tried.
     */
    password: arg
      .secret()
      .check((password) => password !== '', 'must hold a password')
      .optional(),
    /** Whether it may log in. */
    login: arg.boolean().optional(),
    /** Whether it is a superuser. */
    superuser: arg.boolean().optional(),
    /** Whether it has the privileges of the roles that it belongs to. */
    inherit: arg.boolean().optional(),
    /** Whether it may create databases. */
    createdb: arg.boolean().optional(),
    /** Whether it may create roles. */
    createrole: arg.boolean().optional(),
    /** Whether it may stream replication. */
    replication: arg.boolean().optional(),
    /** How many connections it may have at once; -1 for no limit. */
    connectionLimit: arg.integer().optional(),
    ...PSQL_CONNECTION,
  },
  subject: ({ role }) => role,
  verify: true,
  touches: ['databases/postgres/roles'],
  async *plan(args, { host, checking }) {
    const { role, present, password, login, superuser, inherit, createdb, createrole, replication, ...rest } = args;
    const { connectionLimit, ...given } = rest;
    const read = (connection: PsqlConnection) =>
      Promise.all([
        connection,
        host.getFact(facts.postgres.PostgresRoles, connection),
        password && present ? host.getFact(PostgresVerifier, { role, ...connection }) : null,
      ]);
    const [connection, roles, verifier] = await read(given).catch((error) => {
      const refused = error instanceof FactError && error.message.includes(`authentication failed for user "${role}"`);
      if (!refused || !password) throw error;
      return read({ ...given, psqlPassword: password }).catch(() => Promise.reject(error));
    });
    const current = entryOf(roles, role);
    const name = postgresIdentifier(role);
    if (!present) {
      if (!current) return host.noop(`role ${role} does not exist`);
      return yield execute(connection, [`DROP ROLE ${name}`], { label: `drop role ${role}` });
    }

    const powers = {
      login: login ?? (current ? undefined : true),
      superuser,
      inherit,
      createdb,
      createrole,
      replication,
    };
    const settings = unmet({ ...powers, connectionLimit }, current);
    const changes = settingChanges(role, settings, current);
    const options = Object.entries(settings).map(([setting, value]) =>
      typeof value === 'number' ? `CONNECTION LIMIT ${value}` : `${value ? '' : 'NO'}${setting.toUpperCase()}`,
    );
    const terms = settingTerms(changes);
    if (password && (verifier === null ? !checking : !isPassword(verifier, role, password))) {
      options.push(`PASSWORD ${secret(postgresLiteral(passwordToSend(password)))}`);
      changes.push({ kind: 'note', text: `${role} gets a new password` });
      terms.push({ text: `set the password of ${role}`, detail: password });
    }
    if (options.length === 0) return host.noop(`role ${role} exists`);
    const verb = current ? 'alter' : 'create';
    const label = `${verb} role ${role}`;
    yield execute(connection, [`${NO_QUOTING}\n${verb} ROLE ${name} ${options.join(' ')}`], {
      label,
      changes,
      terms: current ? terms : [{ text: label }, ...terms],
    });
  },
});
