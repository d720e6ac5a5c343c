import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

/** The time on the host's clock, to the second. */
export const HostDate = fact({
  name: 'server.Date',
  command: () => sh`date +%s`,
  process: ([seconds]): Date => new Date(Number(seconds) * 1000),
});

/**
 * Whole seconds since the host's kernel started.
 *
 * @sampleOnly BSD and macOS.
 */
export const Uptime = fact({
  name: 'server.Uptime',
  command: () =>
    sh`${ADMIN_PATH} if [ -r /proc/uptime ]; then cat /proc/uptime; else sysctl -n kern.boottime && date +%s; fi`,
  process([first = '', now]): number {
    const number = Number(/\d+/.exec(first)?.[0]);
    return now === undefined ? number : Number(now) - number;
  },
});
