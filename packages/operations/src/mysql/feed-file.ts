import { type ShellCommand, sh } from '@fig-deploy/core';

const HEADER = '1,40';
const PURGED = "^SET @@GLOBAL.GTID_PURGED=/\\*!80000 '+'\\*/";

const IF_ALL_NEW = [
  "SET @fig_new = GTID_SUBTRACT(@fig_gtids, @@GLOBAL.gtid_executed) = GTID_SUBTRACT(@fig_gtids, '')",
  'SET @@SESSION.sql_log_bin = IF(@fig_new, 0, @@SESSION.sql_log_bin)',
  "SET @fig_do = IF(@fig_new, CONCAT('SET @@GLOBAL.gtid_purged = ', QUOTE(CONCAT('+', @fig_gtids))), 'DO 0')",
  'PREPARE fig_do FROM @fig_do',
  'EXECUTE fig_do',
].join('; ');

// The list of GTIDs has a line for each server. No line is added or removed, so errors keep their line numbers.
const REWRITE = `${HEADER} s|^SET @@SESSION.SQL_LOG_BIN= 0;$||
${HEADER} s|${PURGED}|SET @fig_gtids =|
/^SET @fig_gtids =/ {
:more
/;$/ !{ N; b more
}
s|$| ${IF_ALL_NEW};|
}`;

/**
 * Feeds a file of SQL to the client. By default mysqldump starts with its server's GTIDs, which a server that has any
 * of them refuses. On such a server they are left out and the load is logged like any change, so that replicas get it.
 */
export function feedFile(file: ShellCommand, client: ShellCommand): ShellCommand {
  return sh`if [ -f ${file} ] && head -n 40 ${file} | grep -q ${PURGED}; then
  LC_ALL=C sed ${REWRITE} ${file} | ${client}
else
  ${client} <${file}
fi`;
}
