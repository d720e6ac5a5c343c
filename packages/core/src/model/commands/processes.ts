import { sh } from './shell.ts';

/**
 * Shell functions that know a process by its id and the time at which it started. `born PID` puts that time in `$since`,
 * and `lives PID SINCE` tests for it. Where /proc hides the process, only the id can be asked about.
 */
export const PROCESSES = sh`born() { since=; { read -r since </proc/$1/stat; } 2>/dev/null && set -- \${since##*) } && since=\${20} && [ $1 = Z ] && since=dead; }
lives() {
  born $1; if [ "$since" ]; then [ "$since" = "$2" ]; return; fi
  said=$(LC_ALL=C kill -0 $1 2>&1) || case $said in *ermitted* | *ermission*) ;; *) return 1 ;; esac
}`;
