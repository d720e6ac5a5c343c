import { arg, operation, sh } from '@fig-deploy/core';
import { facts, SVDIR } from '@fig-deploy/facts';
import { SERVICE_NAME } from '../services/arguments.ts';

/**
 * Waits until runit supervises a service; runsvdir looks for new ones every five seconds. Waiting is not a change.
 *
 * @example
 * runit.waitRunsv({ service: 'worker' });
 */
export const waitRunsv = operation({
  name: 'runit.waitRunsv',
  args: {
    ...SERVICE_NAME,
    ...SVDIR,
    /** How long to wait. It is not called `timeout`, which is a global argument. */
    seconds: arg.seconds().default(10),
  },
  // It changes nothing.
  verify: false,
  touches: [],
  async *plan({ service, svdir, seconds }, { host }) {
    const { path, status } = await host.getFact(facts.runit.RunitService, { service, svdir });
    if (status) return host.noop(`${service} is supervised`);
    yield sh`left=${Math.ceil(seconds)}; until sv status ${path} >/dev/null; do [ $((left -= 1)) -ge 0 ] || exit 1; sleep 1; done`.with(
      {
        label: `wait for runsv to supervise ${service}`,
        changedWhen: false,
        effects: [],
        touches: [],
        terms: () => [],
        explain: () => `Nothing supervises ${path} after ${seconds} s. Is runsvdir watching that folder?`,
      },
    );
  },
});
