import { arg, operation, secret } from '@fig-deploy/core';
import {
  facts,
  MYSQL_ACCOUNT,
  MYSQL_CONNECTION,
  MysqlPasswordHash,
  mysqlAccount,
  mysqlLiteral,
} from '@fig-deploy/facts';
import { expectation } from '../foreseen.ts';
import { settingChanges, unmet } from '../settings.ts';
import { ACCOUNT_OPTIONS, accountClauses, accountSettings } from './account-options.ts';
import { accountKey, execute } from './execute.ts';
import { isPassword, nativeHash } from './password.ts';
import { mysqlPrivileges, privileges as setPrivileges } from './privileges.ts';

/**
 * Creates, alters or drops a MySQL or MariaDB account. What is left out stays as it is on an existing account.
 *
 * @example
 * mysql.user({ user: 'app', password: process.env.DB_PASSWORD, sudo: true });
 * @sampleOnly MySQL's own password hashes; the test host runs MariaDB.
 */
export const user = operation({
  name: 'mysql.user',
  args: {
    ...MYSQL_ACCOUNT,
    /** Whether the account should exist. */
    present: arg.boolean().default(true),
    /** Its password. It is set only if it differs from the one that the server holds. */
    password: arg
      .secret()
      .check((password) => password !== '', 'must hold a password')
      .optional(),
    /** Exactly the privileges that it has on the whole server. For one database, use `mysql.privileges`. */
    privileges: mysqlPrivileges.optional(),
    ...ACCOUNT_OPTIONS,
    ...MYSQL_CONNECTION,
  },
  subject: ({ user, userHostname }) => `${user}@${userHostname}`,
  async *plan(args, { host }) {
    const { user, userHostname, present, password, privileges, ...rest } = args;
    const { mysqlUser, mysqlPassword, mysqlHost, mysqlPort, ...options } = rest;
    const connection = { mysqlUser, mysqlPassword, mysqlHost, mysqlPort };
    const who = { user, userHostname, ...connection };
    const [users, stored] = await Promise.all([
      host.getFact(facts.mysql.MysqlUsers, connection),
      password && present ? host.getFact(MysqlPasswordHash, who) : undefined,
      privileges && present && host.getFact(facts.mysql.MysqlUserGrants, who),
    ]);
    const subject = `${user}@${userHostname}`;
    const current = users[subject];
    const account = mysqlAccount(user, userHostname);
    if (!present) {
      if (!current) return host.noop(`${subject} does not exist`);
      return yield execute(connection, [`DROP USER ${account}`], { label: `drop user ${subject}` });
    }

    const wanted = accountSettings(options);
    const changes = settingChanges(subject, unmet(wanted, current), current);
    // Quoted for SQL and then for the shell, the password would no longer be recognised.
    const identified = password ? `IDENTIFIED BY ${secret(mysqlLiteral(password))}` : '';
    if (!current) {
      yield execute(connection, [`CREATE USER ${account} ${identified} ${accountClauses(wanted)}`], {
        label: `create user ${subject}`,
        changes,
        effects: [expectation(accountKey(user, userHostname), true)],
      });
    } else {
      const statements = changes.length > 0 ? [`ALTER USER ${account} ${accountClauses(wanted)}`] : [];
      if (password && stored && !isPassword(stored.hash, password)) {
        // In MariaDB, ALTER USER would also take away the account's other ways in, such as root's socket.
        statements.push(
          stored.mariadb && current.plugin === 'mysql_native_password'
            ? `SET PASSWORD FOR ${account} = '${secret(nativeHash(password))}'`
            : `ALTER USER ${account} ${identified}`,
        );
        changes.push({ kind: 'note', text: `${subject} gets a new password` });
      }
      if (statements.length > 0) yield execute(connection, statements, { label: `alter user ${subject}`, changes });
    }
    if (privileges) yield* setPrivileges.plan({ ...who, privileges });
    host.noop(`${subject} exists`);
  },
});
