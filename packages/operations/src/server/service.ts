import { OperationError, operation } from '@fig-deploy/core';
import { InitSystem, rcFiles } from '@fig-deploy/facts';
import { service as freebsd } from '../freebsd/service.ts';
import { service as launchd } from '../launchd/service.ts';
import { service as openrc } from '../openrc/service.ts';
import { service as runit } from '../runit/service.ts';
import { SERVICE } from '../services/arguments.ts';
import { SERVICE_AREAS } from '../services/ensure-service.ts';
import { service as systemd } from '../systemd/service.ts';
import { RUNLEVEL_FOLDERS } from '../sysvinit/enable.ts';
import { service as sysvinit } from '../sysvinit/service.ts';

const MANAGERS = { freebsd, launchd, openrc, runit, systemd, sysvinit };

/**
 * Manages a service with the init system that the host is running: systemd, OpenRC, runit, launchd, FreeBSD's rc, or
 * else the scripts in `/etc/init.d`.
 *
 * @example
 * server.service({ service: 'nginx', enabled: true });
 */
export const service = operation({
  name: 'server.service',
  args: { ...SERVICE },
  verify: true,
  touches: [...SERVICE_AREAS, '/etc/systemd/system', '/etc/runlevels', ...RUNLEVEL_FOLDERS, ...rcFiles(undefined)],
  async *plan(args, { host }) {
    const init = await host.getFact(InitSystem);
    if (!init) throw new OperationError('The host runs no known init system, and has no /etc/init.d.');
    yield* MANAGERS[init].plan(args);
  },
});
