import type { ShellCommand, ShellOptions } from '@fig-deploy/core';
import { MYSQL_ESCAPES, type MysqlConnection, mysqlStatements } from '@fig-deploy/facts';

/** Runs statements that change the server's catalogs, and no file that a preview could be asked about. */
export function execute(
  connection: MysqlConnection,
  statements: readonly string[],
  options: ShellOptions & { label: string },
): ShellCommand {
  return mysqlStatements(connection, [MYSQL_ESCAPES, ...statements].join(';\n')).with({ effects: [], ...options });
}

/** Under this key, a preview expects that an account will have been created. */
export function accountKey(user: string, hostname: string): string[] {
  return ['mysql account', user, hostname];
}
