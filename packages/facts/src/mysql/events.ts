import { arg, fact, sh } from '@fig-deploy/core';
import { MYSQL_CONNECTION, mysqlAreas, mysqlClient } from './client.ts';

/** Why the dump program may not read events, or `null` if it may. Any other failure is left for the dump to report. */
export const MysqlEventsRefusal = fact({
  name: 'mysql.MysqlEventsRefusal',
  args: { database: arg.name().optional(), ...MYSQL_CONNECTION },
  dependsOn: () => mysqlAreas('grants', true),
  command: ({ database, ...connection }) =>
    sh`${mysqlClient('dump', connection)} --skip-lock-tables --no-data --no-create-info --skip-triggers --events ${
      database ? ['--', database] : '--all-databases'
    } 2>&1 >/dev/null; :`,
  process: (lines): string | null => lines.find((line) => /Couldn't execute 'show events'/i.test(line)) ?? null,
});
