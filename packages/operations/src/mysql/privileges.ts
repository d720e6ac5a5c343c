import { arg, operation } from '@fig-deploy/core';
import {
  MYSQL_ACCOUNT,
  MYSQL_CONNECTION,
  MysqlGrants,
  MysqlServer,
  mysqlGrantsArea,
  mysqlTarget,
} from '@fig-deploy/facts';
import { foreseen } from '../foreseen.ts';
import { accountKey, warnIfUnasked } from './execute.ts';
import { mysqlPrivileges, setPrivileges } from './set-privileges.ts';

/**
 * Gives a MySQL or MariaDB account exactly these privileges on the server, a database or a table: those that it lacks
 * are granted, and its others at the same level are revoked. Those at other levels, columns included, stay.
 *
 * @example
 * mysql.privileges({ user: 'report', database: 'app', privileges: ['SELECT', 'SHOW VIEW'], sudo: true });
 */
export const privileges = operation({
  name: 'mysql.privileges',
  args: {
    ...MYSQL_ACCOUNT,
    /** Such as `SELECT` or `ALL`. An empty list revokes them all. */
    privileges: mysqlPrivileges,
    /** The database, or `*` for the whole server. Without `table`, the server reads `_` and `%` in it as wildcards. */
    database: arg.name().default('*'),
    /** The table, or `*` for the whole database. */
    table: arg.name().default('*'),
    /** Run `FLUSH PRIVILEGES` after a change. Grants take effect without it. */
    flush: arg.boolean().default(false),
    /** Whether the account may grant its privileges to others. */
    withGrantOption: arg.boolean().default(false),
    ...MYSQL_CONNECTION,
  },
  subject: ({ user, userHostname, database, table }) => `${user}@${userHostname} on ${database}.${table}`,
  check: ({ database, table }) => (database === '*' && table !== '*' ? 'a `table` needs a `database`.' : undefined),
  verify: true,
  touches: ({ user }) => [mysqlGrantsArea(user)],
  async *plan({ user, userHostname, privileges, database, table, flush, withGrantOption, ...connection }, context) {
    const { host } = context;
    const [server, grants, pending] = await Promise.all([
      host.getFact(MysqlServer, connection),
      host.getFact(MysqlGrants, { user, userHostname, ...connection }),
      foreseen<boolean>(host),
    ]);
    warnIfUnasked(server, context);
    const target = mysqlTarget(database, table);
    const wanted = {
      user,
      userHostname,
      target: server?.ignoresCase ? target.toLowerCase() : target,
      privileges: withGrantOption ? [...privileges, 'GRANT OPTION'] : privileges,
      flush,
    };
    const coming = pending(accountKey(user, userHostname)) ? new Map() : null;
    yield* setPrivileges(connection, grants ?? coming, wanted, context);
    host.noop(`${user}@${userHostname} has exactly these privileges`);
  },
});
