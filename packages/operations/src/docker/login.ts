import { arg, operation, sh } from '@fig-deploy/core';
import { DockerLogin } from '@fig-deploy/facts';
import { registry } from './registry.ts';

/**
 * Logs the user who runs the command in to a registry, unless Docker's config already holds this name and password.
 * A login kept by a credential helper cannot be compared, so it is made again on every run.
 *
 * @example
 * docker.login({ server: 'registry.example.com', username: 'deploy', password: process.env.REGISTRY_TOKEN ?? '' });
 */
export const login = operation({
  name: 'docker.login',
  args: {
    /** The account's name. */
    username: arg.name(),
    /** Its password or token, which Docker reads from stdin. */
    password: arg.secret().check((password) => password !== '', 'must hold a password'),
    /** The registry's address. */
    server: registry,
    /** Log in on every run. */
    force: arg.boolean().default(false),
  },
  subject: ({ server }) => server,
  verify: true,
  touches: ['containers/login'],
  async *plan({ username, password, server, force }, { host, checking }) {
    const auth = Buffer.from(`${username}:${password.replace(/\r?\n$/, '')}`).toString('base64');
    const stored = await host.getFact(DockerLogin, { server, auth });
    if (checking ? stored === 'same' || stored === 'hidden' : stored === 'same' && !force)
      return host.noop(`${username} is logged in`);
    yield sh`docker login --username ${username} --password-stdin -- ${server}`.with({
      label: `log in to ${server} as ${username}`,
      input: Buffer.from(password),
    });
  },
});
