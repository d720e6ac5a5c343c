import { fact } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';
import {
  MYSQL_ACCOUNT,
  MYSQL_CONNECTION,
  type MysqlRow,
  mysqlAreas,
  mysqlLiteral,
  mysqlQuery,
  mysqlRows,
} from './client.ts';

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

const TLS = new Map<string, MysqlUser['require']>([
  ['', 'NONE'],
  ['ANY', 'SSL'],
  ['X509', 'X509'],
  ['SPECIFIED', 'SPECIFIED'],
]);

const USERS = `SELECT CONCAT(User, '@', Host), plugin, ssl_type, ssl_cipher, x509_issuer, x509_subject,
  max_user_connections, max_questions, max_updates, max_connections FROM mysql.user`;

/** The server's accounts, by `user@host`. */
export const MysqlUsers = fact({
  name: 'mysql.MysqlUsers',
  args: MYSQL_CONNECTION,
  command: (connection) => mysqlQuery(connection, USERS),
  process: (lines): Record<string, MysqlUser> => Object.fromEntries(mysqlRows(lines, 10).map(parseUser)),
  dependsOn: (_, value) => mysqlAreas('accounts', Object.keys(value ?? {}).length),
});

function parseUser(row: MysqlRow<10>): [string, MysqlUser] {
  const [account, plugin, tls, requireCipher, requireIssuer, requireSubject, ...limits] = row;
  const require = TLS.get(tls);
  if (!require || !limits.every((limit) => /^-?\d+$/.test(limit))) throw unknownLine('mysql', row.join('\t'));
  const user = {
    plugin,
    require,
    requireCipher,
    requireIssuer,
    requireSubject,
    maxConnections: Number(limits[0]),
    maxQueriesPerHour: Number(limits[1]),
    maxUpdatesPerHour: Number(limits[2]),
    maxConnectionsPerHour: Number(limits[3]),
  };
  return [account, user];
}

/** An account's password as the server keeps it, or `null` if there is no such account. */
export const MysqlPasswordHash = fact({
  name: 'mysql.MysqlPasswordHash',
  args: { ...MYSQL_ACCOUNT, ...MYSQL_CONNECTION },
  dependsOn: () => mysqlAreas('accounts', true),
  command: ({ user, userHostname, ...connection }) =>
    mysqlQuery(
      connection,
      `SELECT CONCAT('0x', HEX(COALESCE(authentication_string, ''))) FROM mysql.user
WHERE User = ${mysqlLiteral(user)} AND Host = ${mysqlLiteral(userHostname)}`,
    ),
  process(lines): Buffer | null {
    const hex = mysqlRows(lines, 1)[0]?.[0];
    if (hex === undefined) return null;
    if (!/^0x[\dA-F]*$/.test(hex)) throw unknownLine('mysql', hex);
    return Buffer.from(hex.slice(2), 'hex');
  },
});
