import type { ShellCommand, ShellOptions } from '@fig-deploy/core';
import { type PsqlConnection, postgresQuery } from '@fig-deploy/facts';

/** Runs statements that change the server's catalogs, and no file that a preview could be asked about. */
export function execute(
  connection: PsqlConnection,
  statements: readonly string[],
  options: ShellOptions & { label: string },
): ShellCommand {
  return postgresQuery(connection, statements.join(';\n')).with({
    effects: [],
    explain: ({ stderr }) => `Could not ${options.label}: ${stderr.trim()}`,
    ...options,
  });
}
