import { arg, operation, sh } from '@fig-deploy/core';
import { flags } from '../flags.ts';
import { repeated } from './arguments.ts';

/**
 * Removes stopped containers, unused networks, dangling images and the build cache. It is a change only if something
 * went, which a preview cannot know.
 *
 * @example
 * docker.prune({ all: true, filter: 'until=24h' });
 */
export const prune = operation({
  name: 'docker.prune',
  args: {
    /** Remove every image that no container uses. */
    all: arg.boolean().default(false),
    /** Remove unused volumes with their data: anonymous ones, and before Docker 23 named ones too. */
    volumes: arg.boolean().default(false),
    /** Remove only what matches, such as `until=24h` or `label=temporary`. */
    filter: arg.list(arg.name()).default([]),
  },
  subject: () => undefined,
  // Nothing says what should be left.
  verify: false,
  touches: ['containers', 'network', 'firewall'],
  *plan({ all, volumes, filter }) {
    const options = [...flags({ '--all': all, '--volumes': volumes }), ...repeated('--filter', filter)];
    yield sh`docker system prune --force ${options}`.with({ changedWhen: ({ stdout }) => /^Deleted /m.test(stdout) });
  },
});
