import { arg, type OutputOf } from '@fig-deploy/core';
import { mysqlLiteral } from '@fig-deploy/facts';

const limit = arg
  .integer()
  .check((value) => value >= 0, 'must be 0 or more')
  .optional();

/** What an account needs of TLS, and how much it may do. */
export const ACCOUNT_OPTIONS = {
  /** Whether it must connect by TLS (`SSL`), with a client certificate too (`X509`), or need not (`NONE`). */
  require: arg.oneOf('NONE', 'SSL', 'X509').optional(),
  /** The TLS cipher that it must use. This, the issuer and the subject are set together, in place of `require`. */
  requireCipher: arg.name().optional(),
  /** The issuer that its certificate must have. */
  requireIssuer: arg.name().optional(),
  /** The subject that its certificate must have. */
  requireSubject: arg.name().optional(),
  /** How many connections it may have at once; 0 for no limit. */
  maxConnections: limit,
  /** How many statements it may run in an hour; 0 for no limit. */
  maxQueriesPerHour: limit,
  /** How many updates it may make in an hour; 0 for no limit. */
  maxUpdatesPerHour: limit,
  /** How many times it may connect in an hour; 0 for no limit. */
  maxConnectionsPerHour: limit,
};

type AccountOptions = OutputOf<typeof ACCOUNT_OPTIONS>;
type Settings = Omit<AccountOptions, 'require'> & { require: string | undefined };

/** The options as `MysqlUsers` will report them. */
export function accountSettings(options: AccountOptions): Settings {
  const { requireCipher = '', requireIssuer = '', requireSubject = '' } = options;
  return requireCipher || requireIssuer || requireSubject
    ? { ...options, require: 'SPECIFIED', requireCipher, requireIssuer, requireSubject }
    : options;
}

/** The end of a `CREATE USER` or `ALTER USER` statement. */
export function accountClauses(options: Settings): string {
  const tls = Object.entries({
    CIPHER: options.requireCipher,
    ISSUER: options.requireIssuer,
    SUBJECT: options.requireSubject,
  }).flatMap(([keyword, value]) => (value ? `${keyword} ${mysqlLiteral(value)}` : []));
  const limits = Object.entries({
    MAX_USER_CONNECTIONS: options.maxConnections,
    MAX_QUERIES_PER_HOUR: options.maxQueriesPerHour,
    MAX_UPDATES_PER_HOUR: options.maxUpdatesPerHour,
    MAX_CONNECTIONS_PER_HOUR: options.maxConnectionsPerHour,
  }).flatMap(([keyword, value]) => (value === undefined ? [] : `${keyword} ${value}`));
  const needs = tls.join(' AND ') || options.require;
  return `${needs ? `REQUIRE ${needs}` : ''} ${limits.length > 0 ? `WITH ${limits.join(' ')}` : ''}`;
}
