import { arg, operation } from '@fig-deploy/core';
import { facts, PSQL_CONNECTION, postgresIdentifier, postgresLiteral, postgresName } from '@fig-deploy/facts';
import { entryOf, settingChanges, unmet } from '../settings.ts';
import { settingTerms } from '../sql/terms.ts';
import { execute } from './execute.ts';
import { fixedDifferences } from './fixed-settings.ts';

/**
 * Creates, alters or drops a PostgreSQL database. The template, encoding and locale apply only to a new one; an
 * existing one with another encoding or locale gets a warning.
 *
 * @example
 * postgres.database({ database: 'app', owner: 'app', encoding: 'UTF8', sudoUser: 'postgres' });
 */
export const database = operation({
  name: 'postgres.database',
  args: {
    /** The database's name. */
    database: postgresName,
    /** Whether the database should exist. Dropping it deletes its data, and fails while it is in use. */
    present: arg.boolean().default(true),
    /** The role that owns it. */
    owner: postgresName.optional(),
    /** The database to copy: by default `template1`, or `template0` if an encoding or a locale is given. */
    template: postgresName.optional(),
    /** Its encoding, such as `UTF8`. */
    encoding: arg.name().optional(),
    /** The locale by which it sorts text. */
    lcCollate: arg.name().optional(),
    /** The locale by which it tells letters, digits and case. */
    lcCtype: arg.name().optional(),
    /** Its tablespace. An existing database is moved there. */
    tablespace: postgresName.optional(),
    /** How many connections it takes at once; -1 for no limit. */
    connectionLimit: arg.integer().optional(),
    ...PSQL_CONNECTION,
  },
  subject: ({ database }) => database,
  verify: true,
  touches: ['databases/postgres/databases', 'databases/postgres/privileges'],
  async *plan(args, { host, state }) {
    const { database, present, owner, template, encoding, lcCollate, lcCtype, tablespace, ...rest } = args;
    const { connectionLimit, ...connection } = rest;
    const current = entryOf(await host.getFact(facts.postgres.PostgresDatabases, connection), database);
    const name = postgresIdentifier(database);
    if (!present) {
      if (!current) return host.noop(`database ${database} does not exist`);
      return yield execute(connection, [`DROP DATABASE ${name}`], { label: `drop database ${database}` });
    }

    const settings = unmet({ owner, tablespace, connectionLimit }, current);
    const changes = settingChanges(database, settings, current);
    const limit = settings.connectionLimit === undefined ? [] : [`CONNECTION LIMIT ${settings.connectionLimit}`];
    if (!current) {
      const source = template ?? ((encoding ?? lcCollate ?? lcCtype) && 'template0');
      const options = [
        ...clauses({ OWNER: owner, TEMPLATE: source, TABLESPACE: tablespace }, postgresIdentifier),
        ...clauses({ ENCODING: encoding, LC_COLLATE: lcCollate, LC_CTYPE: lcCtype }, postgresLiteral),
        ...limit,
      ];
      const label = `create database ${database}`;
      return yield execute(connection, [`CREATE DATABASE ${name} ${options.join(' ')}`], { label, changes });
    }

    for (const difference of fixedDifferences(current, { encoding, lcCollate, lcCtype }))
      state.warn(`The database ${database} has ${difference}, and only a new database can be given another.`, host);
    const statements = [
      ...clauses({ 'OWNER TO': settings.owner, 'SET TABLESPACE': settings.tablespace }, postgresIdentifier),
      ...limit,
    ].map((clause) => `ALTER DATABASE ${name} ${clause}`);
    if (statements.length === 0) return host.noop(`database ${database} exists`);
    yield execute(connection, statements, {
      label: `alter database ${database}`,
      changes,
      terms: settingTerms(changes),
    });
  },
});

function clauses(values: Record<string, string | undefined>, quote: (text: string) => string): string[] {
  return Object.entries(values).flatMap(([keyword, value]) => (value ? `${keyword} ${quote(value)}` : []));
}
