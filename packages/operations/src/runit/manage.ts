import { arg, OperationError, operation } from '@fig-deploy/core';
import { facts, SVDIR } from '@fig-deploy/facts';
import { link } from '../files/link.ts';
import { SERVICE_NAME } from '../services/arguments.ts';
import { SERVICE_AREAS } from '../services/ensure-service.ts';
import { SOURCEDIR } from './auto.ts';

export const MANAGED = {
  /** Whether runit should supervise the service. Without that, it does not run. */
  managed: arg.boolean().default(true),
  ...SVDIR,
  ...SOURCEDIR,
};

/**
 * Links a service into the folder that runsvdir watches, or takes it out.
 *
 * @example
 * runit.manage({ service: 'worker' });
 */
export const manage = operation({
  name: 'runit.manage',
  args: { ...SERVICE_NAME, ...MANAGED },
  verify: true,
  touches: SERVICE_AREAS,
  async *plan({ service, managed, svdir, sourcedir }, { host }) {
    const target = `${sourcedir}/${service}`;
    const [found, defined] = await Promise.all([
      host.getFact(facts.runit.RunitService, { service, svdir }),
      host.getFact(facts.files.Directory, { path: target }),
    ]);
    if (!managed) return yield* link.plan({ path: found.path, present: false });
    if (found.managed) return host.noop(`${service} is supervised`);
    if (!defined) throw new OperationError(`runit has no service ${service}: ${target} does not exist.`);
    yield* link.plan({ path: found.path, target, createRemoteDir: false });
  },
});
