import { posix } from 'node:path';
import { arg, operation } from '@fig-deploy/core';
import { RunlevelLinks } from '@fig-deploy/facts';
import { link } from '../files/link.ts';
import { SERVICE_NAME } from '../services/arguments.ts';

export const RUNLEVEL_FOLDERS = ['/etc/rc.d', ...[...'S0123456'].map((level) => `/etc/rc${level}.d`)];

const priority = arg.integer().check((value) => value >= 0 && value <= 99, 'must be from 0 to 99');
const levels = arg.list(arg.oneOf(0, 1, 2, 3, 4, 5, 6, 'S'));

/**
 * Links a script in `/etc/init.d` into the runlevels, for a system without `update-rc.d` or `chkconfig`.
 *
 * @example
 * sysvinit.enable({ service: 'app', startPriority: 90, stopPriority: 10 });
 */
export const enable = operation({
  name: 'sysvinit.enable',
  args: {
    ...SERVICE_NAME,
    /** Its place among the services that start. */
    startPriority: priority.default(20),
    /** Its place among the services that stop. */
    stopPriority: priority.default(80),
    /** The runlevels that start it. */
    startLevels: levels.default([2, 3, 4, 5]),
    /** The runlevels that stop it. */
    stopLevels: levels.default([0, 1, 6]),
  },
  verify: true,
  touches: RUNLEVEL_FOLDERS,
  async *plan({ service, startPriority, stopPriority, startLevels, stopLevels }, { host, state }) {
    const paths = [
      ...startLevels.map((level) => `/etc/rc${level}.d/S${String(startPriority).padStart(2, '0')}${service}`),
      ...stopLevels.map((level) => `/etc/rc${level}.d/K${String(stopPriority).padStart(2, '0')}${service}`),
    ];
    const folders = [...new Set(paths.map((path) => posix.dirname(path)))];
    const listed = await Promise.all(folders.map((folder) => host.getFact(RunlevelLinks, { folder, service })));
    const others = listed.flat().filter((path) => !paths.includes(path));
    if (others.length > 0)
      state.warn(`${service} is also linked as ${others.join(', ')}, which is left as it is.`, host);
    for (const path of paths) yield* link.plan({ path, target: `/etc/init.d/${service}` });
  },
});
