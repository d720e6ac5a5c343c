import { fact } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';
import { MYSQL_CONNECTION, mysqlAreas, mysqlQuery, mysqlRows } from './client.ts';

export interface MysqlServerValue {
  readonly mariadb: boolean;
  /** It ignores the case of the names of databases and tables. */
  readonly ignoresCase: boolean;
  /** The character set that it takes `utf8` to mean. */
  readonly utf8: string;
  /** The account that asked, as `user@host`. */
  readonly account: string;
  /** The ways of logging in that it has loaded. */
  readonly plugins: readonly string[];
}

const SERVER = `SELECT @@version, @@lower_case_table_names, CHARSET(CONVERT('' USING utf8)), CURRENT_USER(),
  GROUP_CONCAT(PLUGIN_NAME) FROM information_schema.PLUGINS WHERE PLUGIN_TYPE = 'AUTHENTICATION' AND PLUGIN_STATUS = 'ACTIVE'`;

/** How the server behaves, or `null` where no client is installed. */
export const MysqlServer = fact({
  name: 'mysql.MysqlServer',
  args: MYSQL_CONNECTION,
  command: (connection) => mysqlQuery(connection, SERVER),
  default: () => null,
  process(lines): MysqlServerValue | null {
    const [row, ...more] = mysqlRows(lines, 5);
    if (!row || more.length > 0) throw unknownLine('mysql', lines.join('\n'));
    const [version, lowerCase, utf8, account, plugins] = row;
    const mariadb = version.includes('MariaDB');
    return { mariadb, ignoresCase: lowerCase !== '0', utf8, account, plugins: plugins.split(',') };
  },
  dependsOn: (_, value) => mysqlAreas('server', value),
});
