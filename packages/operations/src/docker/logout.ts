import { operation, sh } from '@fig-deploy/core';
import { DockerLogin } from '@fig-deploy/facts';
import { registry } from './registry.ts';

/**
 * Removes the stored login for a registry.
 *
 * @example
 * docker.logout({ server: 'registry.example.com' });
 */
export const logout = operation({
  name: 'docker.logout',
  args: {
    /** The registry's address. */
    server: registry,
  },
  subject: ({ server }) => server,
  verify: true,
  touches: ['containers/login'],
  async *plan({ server }, { host }) {
    if ((await host.getFact(DockerLogin, { server })) === 'none') return host.noop('nobody is logged in');
    yield sh`docker logout -- ${server}`.with({ label: `log out of ${server}` });
  },
});
