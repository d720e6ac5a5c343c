import { type OperationContext, OperationError, type ShellCommand } from '@fig-deploy/core';
import {
  type MysqlConnection,
  type MysqlGrant,
  type MysqlGrantsValue,
  mysqlAccount,
  mysqlGrantsArea,
} from '@fig-deploy/facts';
import { privilegeNames } from '../sql/privilege-names.ts';
import { execute } from './execute.ts';

const OPTION = 'GRANT OPTION';
const DYNAMIC = /^[A-Z]+(_[A-Z]+)+$/;
const NOTHING: MysqlGrant = { names: [], all: false, grantable: 'none', columns: [], except: [] };

export const mysqlPrivileges = privilegeNames({
  'REPLICATION REPLICA': 'REPLICATION SLAVE',
  'REPLICATION REPLICA ADMIN': 'REPLICATION SLAVE ADMIN',
  'REPLICA MONITOR': 'SLAVE MONITOR',
  'READ ONLY ADMIN': 'READ_ONLY ADMIN',
});

interface Wanted {
  readonly user: string;
  readonly userHostname: string;
  /** Such as `*.*` or `` `app`.* ``. */
  readonly target: string;
  readonly privileges: readonly string[];
  readonly flush?: boolean;
}

/** Takes an account from the grants that it has, or `null` if it does not exist, to exactly those wanted on a target. */
export function* setPrivileges(
  connection: MysqlConnection,
  grants: MysqlGrantsValue | null,
  { user, userHostname, target, privileges, flush }: Wanted,
  { state, host }: OperationContext,
): Generator<ShellCommand> {
  const subject = `${user}@${userHostname}`;
  const has = grants?.get(target) ?? NOTHING;
  if (has.columns.length > 0)
    state.warn(`${subject} also has ${has.columns.join(', ')} on ${target}. Columns' privileges are left alone.`, host);
  if (has.except.length > 0)
    state.warn(`Some privileges of ${subject} are revoked on ${has.except.join(', ')}. That is left alone.`, host);

  const all = privileges.includes('ALL');
  const option = privileges.includes(OPTION);
  const listed = privileges
    .filter((name) => name !== 'USAGE' && name !== OPTION)
    // MariaDB takes the old name, and answers with the new.
    .map((name) => (name === 'REPLICATION CLIENT' && has.names.includes('BINLOG MONITOR') ? 'BINLOG MONITOR' : name));
  const wanted = all ? ['ALL'] : [...new Set(listed)];
  const missing = [
    ...wanted.filter((name) => (all ? !has.all : !has.names.includes(name))),
    ...(option && has.grantable !== 'all' ? [OPTION] : []),
  ];
  // By name: on `*.*`, MySQL's REVOKE ALL would also take what the account has on databases and tables.
  const extra = [
    ...has.names.filter((name) => !all && !wanted.includes(name)),
    ...(!option && has.grantable !== 'none' ? [OPTION] : []),
  ];
  if (missing.length + extra.length === 0) return;
  // GRANT could create the account, without a password.
  if (!grants) throw new OperationError(`There is no account ${subject}. Create it first, with mysql.user.`);

  const account = mysqlAccount(user, userHostname);
  const grant = `GRANT ${wanted.join(', ') || 'USAGE'} ON ${target} TO ${account}${option ? ` WITH ${OPTION}` : ''}`;
  const revoke = (names: string[]): string[] =>
    names.length > 0 ? [`REVOKE ${names.join(', ')} ON ${target} FROM ${account}`] : [];
  // MySQL's dynamic privileges lose their grant option only by being revoked and granted again.
  const again = extra.includes(OPTION) ? has.names.filter((name) => DYNAMIC.test(name) && !extra.includes(name)) : [];
  // GRANT goes first, so that a wrong name is refused before anything is revoked.
  const statements = [
    grant,
    ...revoke([...extra.filter((name) => name !== OPTION), ...again]),
    ...(again.length > 0 ? [grant] : []),
    ...revoke(extra.filter((name) => name === OPTION)),
    // A privilege that leaves a table leaves its columns too.
    ...(has.columns.length > 0 ? [`GRANT ${has.columns.join(', ')} ON ${target} TO ${account}`] : []),
    ...(flush ? ['FLUSH PRIVILEGES'] : []),
  ];
  const before = describe(has.all ? ['ALL'] : has.names, has.grantable !== 'none');
  yield execute(connection, statements, {
    label: `set the privileges of ${subject} on ${target}`,
    changes: [{ kind: 'attribute', subject, attribute: target, before, after: describe(wanted, option) }],
    touches: [mysqlGrantsArea(user)],
    terms: [
      ...missing.map((name) => ({ text: `grant ${name} on ${target} to ${subject}` })),
      ...extra.map((name) => ({ text: `revoke ${name} on ${target} from ${subject}` })),
    ],
  });
}

function describe(names: readonly string[], option: boolean): string {
  return [...names, ...(option ? [OPTION] : [])].join(', ') || 'none';
}
