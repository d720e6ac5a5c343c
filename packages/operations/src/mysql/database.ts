import { arg, operation } from '@fig-deploy/core';
import { facts, MYSQL_ACCOUNT, MYSQL_CONNECTION, mysqlIdentifier, mysqlLiteral } from '@fig-deploy/facts';
import { entryOf, settingChanges, unmet } from '../settings.ts';
import { execute } from './execute.ts';
import { mysqlPrivileges, privileges } from './privileges.ts';

/**
 * Creates, alters or drops a MySQL or MariaDB database, and can give an account privileges on it.
 *
 * @example
 * mysql.database({ database: 'app', charset: 'utf8mb4', user: 'app', sudo: true });
 */
export const database = operation({
  name: 'mysql.database',
  args: {
    /** The database's name. */
    database: arg.name().check((name) => name !== '*', 'must name one database'),
    /** Whether the database should exist. Dropping it deletes its data. */
    present: arg.boolean().default(true),
    /** The collation for new tables. Existing tables keep theirs. */
    collate: arg.name().optional(),
    /** The character set for new tables. Existing tables keep theirs. */
    charset: arg.name().optional(),
    /** An existing account to give `userPrivileges` on the database. */
    user: arg.name().optional(),
    /** Where that account connects from. */
    userHostname: MYSQL_ACCOUNT.userHostname,
    /** Exactly the privileges that the account has on the database. */
    userPrivileges: mysqlPrivileges.default('ALL'),
    ...MYSQL_CONNECTION,
  },
  subject: ({ database }) => database,
  async *plan({ database, present, collate, charset, user, userHostname, userPrivileges, ...connection }, { host }) {
    const [databases] = await Promise.all([
      host.getFact(facts.mysql.MysqlDatabases, connection),
      user && present && host.getFact(facts.mysql.MysqlUserGrants, { user, userHostname, ...connection }),
    ]);
    const current = entryOf(databases, database);
    const name = mysqlIdentifier(database);
    if (!present) {
      if (!current) return host.noop(`database ${database} does not exist`);
      return yield execute(connection, [`DROP DATABASE ${name}`], { label: `drop database ${database}` });
    }

    const has = current && { charset: canonical(current.charset), collate: canonical(current.collate) };
    const changes = settingChanges(
      database,
      unmet({ charset: canonical(charset), collate: canonical(collate) }, has),
      has,
    );
    if (!current || changes.length > 0) {
      const verb = current ? 'alter' : 'create';
      const options = `${charset ? `CHARACTER SET ${mysqlLiteral(charset)}` : ''} ${collate ? `COLLATE ${mysqlLiteral(collate)}` : ''}`;
      yield execute(connection, [`${verb} DATABASE ${name} ${options}`], {
        label: `${verb} database ${database}`,
        changes,
      });
    }
    // A grant takes a pattern. `_` is left as people write it, or the grants that they have made would go unnoticed.
    const pattern = database.replace(/[\\%]/g, '\\$&');
    if (user)
      yield* privileges.plan({ user, userHostname, database: pattern, privileges: userPrivileges, ...connection });
    host.noop(`database ${database} exists`);
  },
});

// Newer servers report `utf8` as `utf8mb3`.
function canonical(name: string | undefined): string | undefined {
  return name?.toLowerCase().replace(/^utf8(?=_|$)/, 'utf8mb3');
}
