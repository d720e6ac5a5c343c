import { fact } from '@fig-deploy/core';
import { MYSQL_ACCOUNT, MYSQL_CONNECTION, mysqlAccount, mysqlQuery, mysqlRows } from './client.ts';

const NAME = '(?:\\*|`(?:[^`]|``)+`)';
const GRANT = new RegExp(`^GRANT (.+?) ON (${NAME}\\.${NAME}) TO (.*)$`, 's');
const COLUMNS = /[A-Z]+ \((?:[^`)]|`[^`]*`)*\)/g;
const QUOTED = /`[^`]*`|'[^']*'/g;
const NO_SUCH_GRANT = /^ERROR 1141 /m;
// On `*.*`, MySQL 8 spells `ALL` out as this many privileges.
const STATIC_PRIVILEGES = 30;

/**
 * An account's privileges by what they are on, such as `*.*` or `` `app`.* ``, or `null` if there is no such account.
 * `ALL` and `GRANT OPTION` count as privileges. Those on columns and routines are left out.
 */
export const MysqlUserGrants = fact({
  name: 'mysql.MysqlUserGrants',
  args: { ...MYSQL_ACCOUNT, ...MYSQL_CONNECTION },
  successExitCodes: [0, 1],
  command: ({ user, userHostname, ...connection }) =>
    mysqlQuery(
      connection,
      `SET sql_quote_show_create = 1, sql_mode = ''; SHOW GRANTS FOR ${mysqlAccount(user, userHostname)}`,
    ),
  default: () => null,
  process(lines, { exitCode, stderr }): Record<string, string[]> | null {
    if (NO_SUCH_GRANT.test(stderr)) return null;
    if (exitCode !== 0) throw new Error(stderr.trim());
    const grants: Record<string, string[]> = {};
    for (const [line = ''] of mysqlRows(lines)) {
      const [, list = '', target, rest = ''] = GRANT.exec(line) ?? [];
      if (!target) continue;
      const names = list
        .replace(COLUMNS, '')
        .split(',')
        .map((name) => name.trim())
        .filter((name) => name !== '' && name !== 'USAGE');
      const all =
        names.includes('ALL PRIVILEGES') || (names.includes('DROP ROLE') && names.length >= STATIC_PRIVILEGES);
      const option = rest.replace(QUOTED, '').includes('GRANT OPTION') ? ['GRANT OPTION'] : [];
      grants[target] = [...new Set([...(grants[target] ?? []), ...(all ? ['ALL'] : names), ...option])];
    }
    return grants;
  },
});
