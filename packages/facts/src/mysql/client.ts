import { arg, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';

/** How to reach the server. What is left out is up to the client: by default the local socket, as the user who runs it. */
export const MYSQL_CONNECTION = {
  /** The account to connect as. On most hosts, leave it out and use `sudo`. */
  mysqlUser: arg.name().optional(),
  /** That account's password, which is passed in the environment. With it, `~/.my.cnf` is not read. */
  mysqlPassword: arg.secret().optional(),
  /** The server's address. */
  mysqlHost: arg.name().optional(),
  /** The server's port. The local socket stands in for it only if it leads to that same server. */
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

/** What a grant is on, as `SHOW GRANTS` spells it. */
export function mysqlTarget(database: string, table: string): string {
  return [database, table].map((name) => (name === '*' ? name : mysqlIdentifier(name))).join('.');
}

/** What a fact about one part of the catalogs follows from. If it found nothing, a server may yet be installed. */
export function mysqlAreas(part: string, found: unknown): string[] {
  return [`databases/mysql/${part}`, ...(found ? [] : ['packages', 'services'])];
}

export function mysqlGrantsArea(user: string): string {
  return `databases/mysql/grants/${encodeURIComponent(user)}`;
}

export function mysqlProgram(program: keyof typeof PROGRAMS): ShellCommand {
  const [newer, older] = PROGRAMS[program];
  return sh`"$(command -v ${newer} || echo ${older})"`;
}

export function mysqlClient(program: keyof typeof PROGRAMS, connection: MysqlConnection): ShellCommand {
  const { mysqlUser, mysqlPassword, mysqlHost, mysqlPort } = connection;
  // A password in ~/.my.cnf would win over the variable.
  const password = mysqlPassword === undefined ? [] : sh`HOME=/nonexistent MYSQL_PWD=${mysqlPassword}`;
  const options = Object.entries({ user: mysqlUser, host: mysqlHost, port: mysqlPort }).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  );
  return sh`${password} ${mysqlProgram(program)} ${options} ${protocol(connection)} --default-character-set=utf8mb4`;
}

// For this host MySQL's client ignores the port and takes the default socket, which may be another server's.
function protocol({ mysqlPort, mysqlHost, ...login }: MysqlConnection): ShellCommand | [] {
  if (mysqlPort === undefined || (mysqlHost ?? 'localhost') !== 'localhost') return [];
  const ask = mysqlStatements({ ...login, mysqlHost, mysqlPort: undefined }, `SELECT @@port IN (0, ${mysqlPort})`);
  return sh`$([ "$(${ask} 2>/dev/null)" = 1 ] || echo --protocol=tcp)`;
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

export function mysqlFields(line: string): string[] {
  return line.split('\t').map((field) => field.replace(/\\(.)/g, (_, code) => UNESCAPED[code] ?? code));
}

export type MysqlRow<Width extends number, Fields extends string[] = []> = Fields['length'] extends Width
  ? Fields
  : MysqlRow<Width, [...Fields, string]>;

export function mysqlRows<Width extends number>(lines: readonly string[], width: Width): MysqlRow<Width>[] {
  return lines
    .filter((line) => line !== '')
    .map((line) => {
      const fields = mysqlFields(line);
      if (fields.length !== width) throw unknownLine('mysql', line);
      return fields as MysqlRow<Width>;
    });
}
