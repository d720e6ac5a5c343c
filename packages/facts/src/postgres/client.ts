import { arg, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';

/** How to reach the server. What is left out is up to `psql`: by default the local socket, as the user who runs it. */
export const PSQL_CONNECTION = {
  /** The role to connect as. On most hosts, leave it out and use `sudoUser: 'postgres'`. */
  psqlUser: arg.name().optional(),
  /** That role's password, which is passed in the environment. */
  psqlPassword: arg.secret().optional(),
  /** The server's address, or the directory of its socket. */
  psqlHost: arg.name().optional(),
  /** The server's port. */
  psqlPort: arg.integer().optional(),
  /** The database to connect to. */
  psqlDatabase: arg.name().default('postgres'),
};

export type PsqlConnection = OutputOf<typeof PSQL_CONNECTION>;

// The server would cut a longer name short, and it would never be found again.
export const postgresName = arg.name().check((name) => Buffer.byteLength(name) <= 63, 'must be at most 63 bytes long');

export function postgresIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A string constant that means the same whatever `standard_conforming_strings` is. */
export function postgresLiteral(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`;
}

/** One of PostgreSQL's client programs, connected. As an argument, a database's name could be read as a connection string. */
export function postgresClient(program: string, connection: PsqlConnection): ShellCommand {
  const variables = Object.entries({
    PGUSER: connection.psqlUser,
    PGPASSWORD: connection.psqlPassword,
    PGHOST: connection.psqlHost,
    PGPORT: connection.psqlPort,
    PGDATABASE: connection.psqlDatabase,
  }).flatMap(([name, value]) => (value === undefined ? [] : sh`${sh.raw(name)}=${value}`));
  return sh`${variables} ${program} --no-password`;
}

/** `psql`, reading statements from stdin until one fails. */
export function psql(connection: PsqlConnection): ShellCommand {
  return sh`${postgresClient('psql', connection)} --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1`;
}

export function postgresQuery(connection: PsqlConnection, sql: string): ShellCommand {
  return sh`printf '%s\n' ${sql} | PGCLIENTENCODING=UTF8 ${psql(connection)}`;
}
