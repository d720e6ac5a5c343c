import type { OperationContext, ShellCommand, ShellOptions, Term } from '@fig-deploy/core';
import { MYSQL_ESCAPES, type MysqlConnection, type MysqlServerValue, mysqlStatements } from '@fig-deploy/facts';
import { termsAt } from '../sql/terms.ts';

type Options = Omit<ShellOptions, 'terms'> & { label: string; terms?: readonly Term[] };

/** Runs statements that change the server's catalogs, and no file that a preview could be asked about. */
export function execute(connection: MysqlConnection, statements: readonly string[], options: Options): ShellCommand {
  const { mysqlUser, mysqlHost, mysqlPort } = connection;
  return mysqlStatements(connection, [MYSQL_ESCAPES, ...statements].join(';\n')).with({
    effects: [],
    ...options,
    terms: termsAt([mysqlUser, mysqlHost, mysqlPort], options.terms),
  });
}

/** Under this key, a preview expects that an account will have been created. */
export function accountKey(user: string, hostname: string): string[] {
  return ['mysql account', user, hostname];
}

/** Without a client everything reads as absent, though a server elsewhere may well have it. */
export function warnIfUnasked(server: MysqlServerValue | null, { state, host, preview }: OperationContext): void {
  if (!server && !preview) state.warn('Neither mysql nor mariadb is installed, so no server was asked.', host);
}
