import { arg, operation } from '@fig-deploy/core';
import {
  facts,
  MYSQL_ACCOUNT,
  MYSQL_CONNECTION,
  MysqlGrants,
  MysqlServer,
  mysqlGrantsArea,
  mysqlIdentifier,
  mysqlLiteral,
  mysqlTarget,
} from '@fig-deploy/facts';
import { foreseen } from '../foreseen.ts';
import { settingChanges, unmet } from '../settings.ts';
import { settingTerms } from '../sql/terms.ts';
import { accountKey, execute, warnIfUnasked } from './execute.ts';
import { mysqlPrivileges, setPrivileges } from './set-privileges.ts';

const DATABASES = 'databases/mysql/databases';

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
    /** Whether the database should exist. Dropping it deletes its data, and leaves the grants on it. */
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
  verify: true,
  touches: ({ user }) => [DATABASES, ...(user ? [mysqlGrantsArea(user)] : [])],
  async *plan({ database, present, collate, charset, user, userHostname, userPrivileges, ...connection }, context) {
    const { host, state } = context;
    const [server, databases, grants, pending] = await Promise.all([
      host.getFact(MysqlServer, connection),
      host.getFact(facts.mysql.MysqlDatabases, connection),
      user && present ? host.getFact(MysqlGrants, { user, userHostname, ...connection }) : null,
      foreseen<boolean>(host),
    ]);
    warnIfUnasked(server, context);
    const fold = (name: string): string => (server?.ignoresCase ? name.toLowerCase() : name);
    const current = Object.entries(databases).find(([name]) => fold(name) === fold(database))?.[1];
    const name = mysqlIdentifier(database);
    if (!present) {
      if (!current) return host.noop(`database ${database} does not exist`);
      return yield execute(connection, [`DROP DATABASE ${name}`], { label: `drop database ${database}` });
    }

    const has = current && { charset: canonical(current.charset), collate: canonical(current.collate) };
    const wanted = { charset: canonical(charset, server?.utf8), collate: canonical(collate, server?.utf8) };
    // MariaDB takes a collation without its character set, and answers with it.
    if (has && has.collate === `${has.charset}_${wanted.collate}`) wanted.collate = has.collate;
    const changes = settingChanges(database, unmet(wanted, has), has);
    if (!current || changes.length > 0) {
      const verb = current ? 'alter' : 'create';
      const label = `${verb} database ${database}`;
      const options = `${charset ? `CHARACTER SET ${mysqlLiteral(charset)}` : ''} ${collate ? `COLLATE ${mysqlLiteral(collate)}` : ''}`;
      const terms = [...(current ? [] : [{ text: label }]), ...settingTerms(changes)];
      yield execute(connection, [`${verb} DATABASE ${name} ${options}`], {
        label,
        changes,
        terms,
        touches: [DATABASES],
      });
    }
    if (user) {
      // A grant takes a pattern. `_` is left as people write it, or the grants that they have made would go unnoticed.
      const target = mysqlTarget(fold(database).replace(/[\\%]/g, '\\$&'), '*');
      const coming = pending(accountKey(user, userHostname)) ? new Map() : null;
      const wanted = { user, userHostname, target, privileges: userPrivileges };
      yield* setPrivileges(connection, grants ?? coming, wanted, context);
    } else if (String(userPrivileges) !== 'ALL' || userHostname !== 'localhost')
      state.warn(`Without \`user\`, nobody is given privileges on the database ${database}.`, host);
    host.noop(`database ${database} exists`);
  },
});

// Newer servers report `utf8` under another name.
function canonical(name: string | undefined, utf8 = 'utf8'): string | undefined {
  return name
    ?.toLowerCase()
    .replace(/^utf8(?=_|$)/, utf8)
    .replace(/^utf8(?=_|$)/, 'utf8mb3');
}
