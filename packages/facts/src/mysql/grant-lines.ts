import { unknownLine } from '../tool-output.ts';
import { mysqlFields, mysqlIdentifier, mysqlTarget } from './client.ts';

/** What an account holds on the server, on one database or on one table. */
export interface MysqlGrant {
  /** Without `USAGE` and `GRANT OPTION`. */
  names: string[];
  /** They are all that there are at this level. */
  all: boolean;
  /** Which of them it may pass on. MySQL keeps that for each of its dynamic privileges. */
  grantable: 'none' | 'some' | 'all';
  /** Privileges on single columns, as `GRANT` takes them. */
  columns: string[];
  /** The databases in which MySQL's partial revokes withhold some of them. */
  except: string[];
}

export type MysqlGrantsValue = ReadonlyMap<string, MysqlGrant>;

const NAME = '(?:\\*|`(?:[^`]|``)+`)';
const ON_TARGET = new RegExp(`^(GRANT|REVOKE) ((?:[^\`]|\`[^\`]*\`)+?) ON (${NAME}\\.${NAME}) (?:TO|FROM) (.*)$`, 's');
// Roles, proxies and routines.
const OTHER = /^(GRANT (`|PROXY ON |[A-Z ,]+ ON (PROCEDURE|FUNCTION|PACKAGE|PACKAGE BODY|LIBRARY) )|SET DEFAULT ROLE )/;
const COLUMNS = /[A-Z]+ \((?:[^`)]|`[^`]*`)*\)/g;
const QUOTED = /`[^`]*`|'[^']*'/g;
const NOT_PART_OF_ALL = ['USAGE', 'PROXY', 'GRANT OPTION'];

/** Reads `SHOW GRANTS`, then the rows of information_schema that spell out what `ALL` hides, then `SHOW PRIVILEGES`. */
export function parseGrants(lines: readonly string[]): MysqlGrantsValue {
  const grants = new Map<string, MysqlGrant>();
  const on = (target: string): MysqlGrant => {
    const grant = grants.get(target) ?? { names: [], all: false, grantable: 'none', columns: [], except: [] };
    grants.set(target, grant);
    return grant;
  };
  const known: string[] = [];
  for (const line of lines.filter((line) => line !== '')) {
    const fields = mysqlFields(line);
    const [first = '', database, table, column] = fields;
    const grant = fields.length === 4 && on(mysqlTarget(database || '*', table || '*'));
    if (grant && column) grant.columns.push(`${first} (${mysqlIdentifier(column)})`);
    else if (grant) addNames(grant, [first]);
    else if (fields.length === 3) known.push(first.toUpperCase());
    else if (fields.length !== 1 || !readStatement(first, on))
      throw unknownLine('mysql', line.replace(/ IDENTIFIED .*/s, ''));
  }
  if (!grants.has('*.*')) throw unknownLine('mysql', lines.join('\n').replace(/ IDENTIFIED .*/g, ''));
  // For the whole server, MySQL never says `ALL`.
  const { names } = on('*.*');
  on('*.*').all ||= known.length > 0 && known.every((name) => NOT_PART_OF_ALL.includes(name) || names.includes(name));
  return grants;
}

function readStatement(statement: string, on: (target: string) => MysqlGrant): boolean {
  const [, verb, list, target, rest] = ON_TARGET.exec(statement) ?? [];
  if (!list || !target || !rest) return OTHER.test(statement);
  if (verb === 'REVOKE') on('*.*').except.push(target);
  // MariaDB may add what everybody has.
  if (verb === 'REVOKE' || rest.startsWith('PUBLIC')) return true;
  const grant = on(target);
  const names = list.replace(COLUMNS, '').split(/, ?/);
  const grantable = rest.replace(QUOTED, '').includes('GRANT OPTION') ? 'all' : 'none';
  const isFirstLine = !grant.all && grant.names.length === 0 && grant.grantable === 'none';
  grant.grantable = isFirstLine || grant.grantable === grantable ? grantable : 'some';
  grant.all ||= names.includes('ALL PRIVILEGES');
  addNames(grant, names);
  return true;
}

function addNames(grant: MysqlGrant, names: readonly string[]): void {
  const real = names.filter((name) => !['', 'USAGE', 'ALL PRIVILEGES'].includes(name));
  grant.names = [...new Set([...grant.names, ...real])];
}
