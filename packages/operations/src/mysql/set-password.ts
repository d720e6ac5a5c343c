import { type Change, type OperationContext, type ShellCommand, secret } from '@fig-deploy/core';
import { type MysqlConnection, type MysqlServerValue, mysqlAccount, mysqlLiteral } from '@fig-deploy/facts';
import { settingChanges } from '../settings.ts';
import { execute } from './execute.ts';
import { isPassword, nativeHash } from './password.ts';

const NATIVE = 'mysql_native_password';
const SHA2 = 'caching_sha2_password';
const PASSWORD_PLUGINS = [NATIVE, SHA2, 'sha256_password', 'ed25519', 'parsec'];

interface Login {
  readonly user: string;
  readonly userHostname: string;
  readonly plugin: string;
  readonly hash: Buffer;
}

/** Quoted for SQL and then for the shell, a password would no longer be recognised as a secret. */
export function passwordLiteral(password: string): string {
  return secret(mysqlLiteral(password));
}

/** Makes an existing account log in with the password, unless it does. */
export function* setPassword(
  connection: MysqlConnection,
  server: MysqlServerValue,
  { user, userHostname, plugin, hash }: Login,
  password: string,
  { state, host }: OperationContext,
): Generator<ShellCommand> {
  const subject = `${user}@${userHostname}`;
  const account = mysqlAccount(user, userHostname);
  const literal = passwordLiteral(password);
  const changes: Change[] = [{ kind: 'note', text: `${subject} gets a new password` }];
  const terms = [{ text: `set the password of ${subject}`, detail: password }];
  const options = { label: `set the password of ${subject}`, changes, terms };

  // MySQL 9 keeps the accounts of the native plugin, but has no such plugin to let them in.
  if (PASSWORD_PLUGINS.includes(plugin) && server.plugins.includes(plugin)) {
    const holds = isPassword(hash, password);
    if (holds) return;
    if (holds === undefined)
      state.warn(`The ${plugin} password of ${subject} cannot be compared, so it is set on every run.`, host);
    // In MariaDB, ALTER USER would also take away the account's other ways in, such as root's socket.
    const value = plugin === NATIVE ? `'${secret(nativeHash(password))}'` : `PASSWORD(${literal})`;
    const statement = server.mariadb
      ? `SET PASSWORD FOR ${account} = ${value}`
      : `ALTER USER ${account} IDENTIFIED BY ${literal}`;
    return yield execute(connection, [statement], { ...options, repeats: holds === undefined });
  }

  if (server.mariadb && plugin === 'unix_socket') {
    const both = `ALTER USER ${account} IDENTIFIED VIA ${plugin} OR ${NATIVE} USING PASSWORD(${literal})`;
    return yield execute(connection, [both], options);
  }

  const next = !server.mariadb && server.plugins.includes(SHA2) ? SHA2 : NATIVE;
  if (server.account === subject)
    state.warn(
      `${subject} gets a password in place of ${plugin}, so later operations need it as \`mysqlPassword\` or in ~/.my.cnf.`,
      host,
    );
  const identified = server.mariadb ? 'IDENTIFIED' : `IDENTIFIED WITH ${next}`;
  yield execute(connection, [`ALTER USER ${account} ${identified} BY ${literal}`], {
    ...options,
    changes: [...changes, ...settingChanges(subject, { plugin: next }, { plugin })],
    terms: [...terms, { text: `make ${subject} log in with ${next}` }],
  });
}
