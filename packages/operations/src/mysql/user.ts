import { arg, FactError, type Host, operation } from '@fig-deploy/core';
import {
  facts,
  MYSQL_ACCOUNT,
  MYSQL_CONNECTION,
  type MysqlConnection,
  MysqlGrants,
  MysqlPasswordHash,
  MysqlServer,
  mysqlAccount,
  mysqlGrantsArea,
} from '@fig-deploy/facts';
import { expectation } from '../foreseen.ts';
import { settingChanges, unmet } from '../settings.ts';
import { settingTerms } from '../sql/terms.ts';
import { ACCOUNT_OPTIONS, accountClauses, accountSettings } from './account-options.ts';
import { accountKey, execute, warnIfUnasked } from './execute.ts';
import { passwordLiteral, setPassword } from './set-password.ts';
import { mysqlPrivileges, setPrivileges } from './set-privileges.ts';

/**
 * Creates, alters or drops a MySQL or MariaDB account. What is left out stays as it is on an existing account.
 *
 * @example
 * mysql.user({ user: 'app', password: process.env.DB_PASSWORD, sudo: true });
 */
export const user = operation({
  name: 'mysql.user',
  args: {
    ...MYSQL_ACCOUNT,
    /** Whether the account should exist. */
    present: arg.boolean().default(true),
    /**
     * Its password, which is set only if it differs. An account that logs in by socket keeps that too in MariaDB; in MySQL
     * the password takes its place. If this is the connecting account and the server refuses it, this password is tried.
     */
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
  verify: true,
  touches: ({ user }) => ['databases/mysql/accounts', mysqlGrantsArea(user)],
  async *plan(args, context) {
    const { host, state } = context;
    const { user, userHostname, present, password, privileges, ...rest } = args;
    const { mysqlUser, mysqlPassword, mysqlHost, mysqlPort, ...options } = rest;
    const subject = `${user}@${userHostname}`;
    const given = { mysqlUser, mysqlPassword, mysqlHost, mysqlPort };
    const found = await readAccount(host, args, given).catch((error) => {
      const refused = error instanceof FactError && error.message.includes(`Access denied for user '${user}'@`);
      if (!refused || !password) throw error;
      const renewed = { ...given, mysqlUser: user, mysqlPassword: password };
      return readAccount(host, args, renewed).catch(() => Promise.reject(error));
    });
    const { connection, server, current, hash, grants } = found;
    warnIfUnasked(server, context);
    const account = mysqlAccount(user, userHostname);
    if (!present) {
      if (!current) return host.noop(`${subject} does not exist`);
      return yield execute(connection, [`DROP USER ${account}`], { label: `drop user ${subject}` });
    }

    const wanted = accountSettings(options);
    if (options.require && wanted.require !== options.require)
      state.warn(`\`require\` has no effect on ${subject}: the cipher, issuer or subject takes its place.`, host);
    const changes = settingChanges(subject, unmet(wanted, current), current);
    if (!current) {
      const identified = password ? `IDENTIFIED BY ${passwordLiteral(password)}` : '';
      const label = `create user ${subject}`;
      yield execute(connection, [`CREATE USER ${account} ${identified} ${accountClauses(wanted)}`], {
        label,
        changes,
        effects: [expectation(accountKey(user, userHostname), true)],
        touches: ['databases/mysql/accounts'],
        terms: [
          { text: label },
          ...settingTerms(changes),
          ...(password ? [{ text: `set the password of ${subject}`, detail: password }] : []),
        ],
      });
    } else if (changes.length > 0) {
      const label = `alter user ${subject}`;
      const statement = `ALTER USER ${account} ${accountClauses(wanted)}`;
      yield execute(connection, [statement], { label, changes, terms: settingTerms(changes) });
    }
    if (privileges)
      yield* setPrivileges(connection, grants ?? new Map(), { user, userHostname, target: '*.*', privileges }, context);
    // Last, since it may be the password by which the other commands log in.
    if (password && server && current && hash)
      yield* setPassword(connection, server, { user, userHostname, plugin: current.plugin, hash }, password, context);
    host.noop(`${subject} exists`);
  },
});

interface Asked {
  readonly user: string;
  readonly userHostname: string;
  readonly present: boolean;
  readonly password?: string;
  readonly privileges?: readonly string[];
}

async function readAccount(host: Host, asked: Asked, connection: MysqlConnection) {
  const { user, userHostname, present, password, privileges } = asked;
  const who = { user, userHostname, ...connection };
  const [server, users, hash, grants] = await Promise.all([
    host.getFact(MysqlServer, connection),
    host.getFact(facts.mysql.MysqlUsers, connection),
    password && present ? host.getFact(MysqlPasswordHash, who) : null,
    privileges && present ? host.getFact(MysqlGrants, who) : null,
  ]);
  return { connection, server, current: users[`${user}@${userHostname}`], hash, grants };
}
