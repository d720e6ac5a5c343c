import { arg, OperationError, operation } from '@fig-deploy/core';
import { facts, MYSQL_ACCOUNT, MYSQL_CONNECTION, mysqlAccount, mysqlIdentifier } from '@fig-deploy/facts';
import { foreseen } from '../foreseen.ts';
import { privilegeNames } from '../sql/privilege-names.ts';
import { accountKey, execute } from './execute.ts';

const OPTION = 'GRANT OPTION';
const ALIASES = { 'REPLICATION REPLICA': 'REPLICATION SLAVE', 'REPLICA MONITOR': 'SLAVE MONITOR' };

export const mysqlPrivileges = privilegeNames(ALIASES);

/**
 * Gives a MySQL or MariaDB account exactly these privileges on the server, a database or a table: those that it lacks
 * are granted, and its others at the same level are revoked.
 *
 * @sampleOnly MySQL's own spelling of `ALL`; the test host runs MariaDB.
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
  async *plan({ user, userHostname, privileges, database, table, flush, withGrantOption, ...connection }, { host }) {
    const [grants, pending] = await Promise.all([
      host.getFact(facts.mysql.MysqlUserGrants, { user, userHostname, ...connection }),
      foreseen<boolean>(host),
    ]);
    const subject = `${user}@${userHostname}`;
    const target = [database, table].map((name) => (name === '*' ? name : mysqlIdentifier(name))).join('.');
    const has = grants?.[target] ?? [];
    const listed = privileges.includes('ALL') ? ['ALL'] : privileges.filter((name) => name !== 'USAGE');
    const option = withGrantOption || privileges.includes(OPTION) ? [OPTION] : [];
    // MariaDB takes the old name, and answers with the new.
    const wanted = [...new Set([...listed, ...option])].map((name) =>
      name === 'REPLICATION CLIENT' && has.includes('BINLOG MONITOR') ? 'BINLOG MONITOR' : name,
    );
    const extra = has.filter((name) => !wanted.includes(name) && (name === OPTION || !wanted.includes('ALL')));
    if (extra.length === 0 && wanted.every((name) => has.includes(name)))
      return host.noop(`${subject} has exactly these privileges`);
    // GRANT could create the account, without a password.
    if (!grants && !pending(accountKey(user, userHostname)))
      throw new OperationError(`There is no account ${subject}. Create it first, with mysql.user.`);

    const account = mysqlAccount(user, userHostname);
    const names = wanted.filter((name) => name !== OPTION).join(', ') || 'USAGE';
    const grant = `GRANT ${names} ON ${target} TO ${account}${option.length > 0 ? ` WITH ${OPTION}` : ''}`;
    const revoked = extra.includes('ALL') ? extra.filter((name) => name === 'ALL' || name === OPTION) : extra;
    // The first GRANT refuses a wrong name before anything is revoked; the second gives back what ALL took.
    const statements = [
      grant,
      ...revoked.toReversed().map((name) => `REVOKE ${name} ON ${target} FROM ${account}`),
      ...(extra.includes('ALL') ? [grant] : []),
      ...(flush ? ['FLUSH PRIVILEGES'] : []),
    ];
    const [before, after = ''] = [has, wanted].map((list) => list.join(', ') || 'none');
    yield execute(connection, statements, {
      label: `set the privileges of ${subject} on ${target}`,
      changes: [{ kind: 'attribute', subject, attribute: target, before, after }],
    });
  },
});
