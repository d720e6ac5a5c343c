import { arg, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';

/** How to reach the server. What is left out is up to the client: by default the local socket, as the user who runs it. */
export const MYSQL_CONNECTION = {
  /** The account to connect as. On most hosts, leave it out and use `sudo`. */
  mysqlUser: arg.name().optional(),
  /** That account's password, which is passed in the environment. With it, `~/.my.cnf` is not read. */
  mysqlPassword: arg.secret().optional(),
  /** The server's address. */
  mysqlHost: arg.name().optional(),
  /** The server's port. */
  mysqlPort: arg.integer().optional(),
};

export type MysqlConnection = OutputOf<typeof MYSQL_CONNECTION>;

/** Which account is meant. */
export const MYSQL_ACCOUNT = {
  /** The account's user name. */
  user: arg.name(),
  /** Where the account connects from, such as `%` for anywhere. */
  userHostname: arg
    .name()
    .transform((name) => name.toLowerCase())
    .default('localhost'),
};

// MariaDB 11 may be installed without the older names.
const PROGRAMS = { client: ['mariadb', 'mysql'], dump: ['mariadb-dump', 'mysqldump'] } as const;

/** Makes backslashes mean what `mysqlLiteral` takes them to mean. */
export const MYSQL_ESCAPES = "SET SESSION sql_mode = REPLACE(@@sql_mode, 'NO_BACKSLASH_ESCAPES', '')";

const UNESCAPED: Record<string, string> = { n: '\n', t: '\t', 0: '\0' };

export function mysqlIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function mysqlLiteral(text: string): string {
  return `'${text.replace(/['\\]/g, '$&$&')}'`;
}

export function mysqlAccount(user: string, hostname: string): string {
  return `${mysqlLiteral(user)}@${mysqlLiteral(hostname)}`;
}

export function mysqlClient(program: keyof typeof PROGRAMS, connection: MysqlConnection): ShellCommand {
  const { mysqlUser, mysqlPassword, mysqlHost, mysqlPort } = connection;
  const [newer, older] = PROGRAMS[program];
  // A password in ~/.my.cnf would win over the variable.
  const password = mysqlPassword === undefined ? [] : sh`HOME=/nonexistent MYSQL_PWD=${mysqlPassword}`;
  const options = Object.entries({ user: mysqlUser, host: mysqlHost, port: mysqlPort }).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  );
  return sh`${password} "$(command -v ${newer} || echo ${older})" ${options} --default-character-set=utf8mb4`;
}

/** The client, reading statements from stdin until one fails. */
export function mysql(connection: MysqlConnection, database?: string): ShellCommand {
  const use = database ? `--database=${database}` : [];
  return sh`${mysqlClient('client', connection)} --batch --binary-mode --skip-column-names ${use}`;
}

export function mysqlStatements(connection: MysqlConnection, sql: string, database?: string): ShellCommand {
  return sh`printf '%s\n' ${sql} | ${mysql(connection, database)}`;
}

/** A fact's command, which prints nothing where no client is installed. */
export function mysqlQuery(connection: MysqlConnection, sql: string): ShellCommand {
  return sh`command -v mariadb >/dev/null || command -v mysql >/dev/null || exit 0
echo; ${mysqlStatements(connection, `${MYSQL_ESCAPES};\n${sql}`)}`;
}

export function mysqlRows(lines: readonly string[]): string[][] {
  return lines
    .filter((line) => line !== '')
    .map((line) => line.split('\t').map((field) => field.replace(/\\(.)/g, (_, code) => UNESCAPED[code] ?? code)));
}
