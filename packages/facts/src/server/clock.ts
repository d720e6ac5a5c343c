import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { numberIn, partsOf } from '../tool-output.ts';

/** The time on the host's clock, to the second. */
export const HostDate = fact({
  name: 'server.Date',
  dependsOn: [],
  command: () => sh`date +%s`,
  process: ([seconds]): Date => new Date(numberIn(seconds, 'date') * 1000),
});

/**
 * Whole seconds since the host's kernel started.
 *
 * @sampleOnly BSD and macOS.
 */
export const Uptime = fact({
  name: 'server.Uptime',
  dependsOn: ['kernel/boot'],
  command: () =>
    sh`${ADMIN_PATH} if [ -r /proc/uptime ]; then cat /proc/uptime; else sysctl -n kern.boottime && date +%s; fi`,
  process([first, now]): number {
    const number = Number(partsOf(first, /^(?:\{ sec = )?(\d+)\b/, now === undefined ? '/proc/uptime' : 'sysctl')[0]);
    return now === undefined ? number : numberIn(now, 'date') - number;
  },
});
