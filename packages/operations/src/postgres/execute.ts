import type { ShellCommand, ShellOptions, Term } from '@fig-deploy/core';
import { type PsqlConnection, postgresQuery } from '@fig-deploy/facts';
import { termsAt } from '../sql/terms.ts';

/** Runs statements that change the server's catalogs, and no file that a preview could be asked about. */
export function execute(
  connection: PsqlConnection,
  statements: readonly string[],
  options: Omit<ShellOptions, 'terms'> & { label: string; terms?: readonly Term[] },
): ShellCommand {
  const { psqlUser, psqlHost, psqlPort, psqlDatabase } = connection;
  return postgresQuery(connection, statements.join(';\n')).with({
    effects: [],
    explain: ({ stderr }) => `Could not ${options.label}: ${stderr.trim()}`,
    ...options,
    terms: termsAt([psqlUser, psqlHost, psqlPort, psqlDatabase], options.terms),
  });
}
