import { fact } from '@fig-deploy/core';
import { MYSQL_ACCOUNT, MYSQL_CONNECTION, mysqlLiteral, mysqlQuery, mysqlRows } from './client.ts';

export interface MysqlUser {
  /** How it authenticates, such as `mysql_native_password` or `unix_socket`. */
  plugin: string;
  /** What it needs of TLS. `SPECIFIED` means the cipher, issuer or subject. */
  require: 'NONE' | 'SSL' | 'X509' | 'SPECIFIED';
  requireCipher: string;
  requireIssuer: string;
  requireSubject: string;
  /** This and the other limits are 0 where there is none. */
  maxConnections: number;
  maxQueriesPerHour: number;
  maxUpdatesPerHour: number;
  maxConnectionsPerHour: number;
}

const USERS = `SELECT CONCAT(User, '@', Host), plugin, ssl_type, ssl_cipher, x509_issuer, x509_subject,
  max_user_connections, max_questions, max_updates, max_connections FROM mysql.user`;

/** The server's accounts, by `user@host`. */
export const MysqlUsers = fact({
  name: 'mysql.MysqlUsers',
  args: MYSQL_CONNECTION,
  command: (connection) => mysqlQuery(connection, USERS),
  process: (lines): Record<string, MysqlUser> =>
    Object.fromEntries(
      mysqlRows(lines).map(([account, plugin, tls, requireCipher, requireIssuer, requireSubject, ...limits]) => {
        const [maxConnections, maxQueriesPerHour, maxUpdatesPerHour, maxConnectionsPerHour] = limits.map(Number);
        const needs = { require: tls === 'ANY' ? 'SSL' : tls || 'NONE', requireCipher, requireIssuer, requireSubject };
        const user = { plugin, ...needs, maxConnections, maxQueriesPerHour, maxUpdatesPerHour, maxConnectionsPerHour };
        return [account, user];
      }),
    ),
});

/** An account's password as the server keeps it, and whether that server is MariaDB. */
export const MysqlPasswordHash = fact({
  name: 'mysql.MysqlPasswordHash',
  args: { ...MYSQL_ACCOUNT, ...MYSQL_CONNECTION },
  command: ({ user, userHostname, ...connection }) =>
    mysqlQuery(
      connection,
      `SELECT HEX(authentication_string), @@version FROM mysql.user
WHERE User = ${mysqlLiteral(user)} AND Host = ${mysqlLiteral(userHostname)}`,
    ),
  process(lines): { hash: Buffer; mariadb: boolean } {
    const [hash = '', version = ''] = mysqlRows(lines)[0] ?? [];
    return { hash: Buffer.from(hash, 'hex'), mariadb: version.includes('MariaDB') };
  },
});
