import { arg, OperationError, operation } from '@fig-deploy/core';
import { areaOf, facts } from '@fig-deploy/facts';
import { file } from '../files/file.ts';
import { SERVICE_NAME } from '../services/arguments.ts';

export const SOURCEDIR = {
  /** The folder that holds the definitions of services. */
  sourcedir: arg.name().default('/etc/sv'),
};

/**
 * Sets whether a runit service starts as soon as it is supervised, by its `down` file.
 *
 * @example
 * runit.auto({ service: 'worker', auto: false });
 */
export const auto = operation({
  name: 'runit.auto',
  args: {
    ...SERVICE_NAME,
    /** Whether it should start by itself. */
    auto: arg.boolean().default(true),
    ...SOURCEDIR,
  },
  verify: true,
  touches: ({ sourcedir }) => [areaOf(sourcedir)],
  async *plan({ service, auto, sourcedir }, { host }) {
    const path = `${sourcedir}/${service}`;
    if (await host.getFact(facts.files.Directory, { path })) yield* file.plan({ path: `${path}/down`, present: !auto });
    else if (auto) throw new OperationError(`runit has no service ${service}: ${path} does not exist.`);
  },
});
