import { fact, sh } from '@fig-deploy/core';
import { numberIn } from '../tool-output.ts';

/** The uids that have an `sh` running. Among them is every user that this run has a shell open for. */
export const ShellOwners = fact({
  name: 'server.ShellOwners',
  dependsOn: [],
  command: () => sh`[ -r /proc/self/comm ] || { ps -A -o uid= -o ucomm= | awk '$2 == "sh" { print $1 }'; exit; }
for process in /proc/[0-9]*; do
  read -r name <$process/comm && [ "$name" = sh ] &&
    while read -r key uid _; do [ "$key" != Uid: ] || { echo "$uid"; break; }; done <$process/status
done 2>/dev/null; :`,
  process: (lines): number[] => lines.map((line) => numberIn(line, 'ps')),
});
