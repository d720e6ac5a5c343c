import { fact } from '@fig-deploy/core';
import { MYSQL_ACCOUNT, MYSQL_CONNECTION, mysqlAccount, mysqlAreas, mysqlLiteral, mysqlQuery } from './client.ts';
import { type MysqlGrantsValue, parseGrants } from './grant-lines.ts';

const NO_SUCH_GRANT = /^ERROR 1141 /m;

/** An account's privileges, each by its own name even where it has `ALL`; `null` if there is no such account. */
export const MysqlGrants = fact({
  name: 'mysql.MysqlGrants',
  args: { ...MYSQL_ACCOUNT, ...MYSQL_CONNECTION },
  successExitCodes: [0, 1],
  command({ user, userHostname, ...connection }) {
    const held = (view: string, ...place: string[]): string =>
      `SELECT PRIVILEGE_TYPE, ${place.join(', ')} FROM information_schema.${view}_PRIVILEGES
WHERE CAST(GRANTEE AS BINARY) = ${mysqlLiteral(`'${user}'@'${userHostname}'`)}`;
    const statements = [
      "SET sql_quote_show_create = 1, sql_mode = ''",
      `SHOW GRANTS FOR ${mysqlAccount(user, userHostname)}`,
      held('USER', "''", "''", "''"),
      held('SCHEMA', 'TABLE_SCHEMA', "''", "''"),
      held('TABLE', 'TABLE_SCHEMA', 'TABLE_NAME', "''"),
      held('COLUMN', 'TABLE_SCHEMA', 'TABLE_NAME', 'COLUMN_NAME'),
      'SHOW PRIVILEGES',
    ];
    return mysqlQuery(connection, statements.join(';\n'));
  },
  default: () => null,
  process(lines, { exitCode, stderr }): MysqlGrantsValue | null {
    if (NO_SUCH_GRANT.test(stderr)) return null;
    if (exitCode !== 0) throw new Error(stderr.trim());
    return parseGrants(lines);
  },
  dependsOn: ({ user }, value) => mysqlAreas(`grants/${encodeURIComponent(user)}`, value),
});

/**
 * An account's privileges by what they are on, such as `*.*` or `` `app`.* ``, or `null` if there is no such account.
 * `ALL` and `GRANT OPTION` count as privileges. Those on columns and routines are left out.
 */
export const MysqlUserGrants = fact({
  name: 'mysql.MysqlUserGrants',
  args: { ...MYSQL_ACCOUNT, ...MYSQL_CONNECTION },
  async derive(args, { host }): Promise<Record<string, string[]> | null> {
    const grants = await host.getFact(MysqlGrants, args);
    return (
      grants &&
      Object.fromEntries(
        [...grants].map(([target, { names, all, grantable }]) => [
          target,
          [...(all ? ['ALL'] : names), ...(grantable === 'none' ? [] : ['GRANT OPTION'])],
        ]),
      )
    );
  },
});
