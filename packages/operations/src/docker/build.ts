import { arg, operation, sh } from '@fig-deploy/core';
import { facts, pathWord } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { imageName, pairs, repeated } from './arguments.ts';
import { obtainImage } from './obtain-image.ts';

/**
 * Builds an image on the host, unless the host has all its tags. So either put a version in the tag, or add `force`.
 *
 * @example
 * docker.build({ path: '/srv/app', tags: 'app:1.4' });
 */
export const build = operation({
  name: 'docker.build',
  args: {
    /** The build context: a directory on the host. */
    path: arg.name(),
    /** The names to give the image. */
    tags: arg.list(imageName).check((tags) => tags.length > 0, 'must hold a tag'),
    /** The Dockerfile, relative to `path`. */
    dockerfile: arg.name().optional(),
    /** Values for the Dockerfile's `ARG`s. They show in the process list and the image's history, so keep secrets out. */
    buildArgs: pairs,
    /** Labels for the image. */
    labels: pairs,
    /** The stage to build. */
    target: arg.name().optional(),
    /** The platform to build for, such as `linux/arm64`. */
    platform: arg.name().optional(),
    /** The network for `RUN` steps. */
    network: arg.name().optional(),
    /** Look for newer base images when building. */
    pull: arg.boolean().default(false),
    /** Build without Docker's cache. */
    noCache: arg.boolean().default(false),
    /** Build on every run. That is a change only if a different image comes out. */
    force: arg.boolean().default(false),
  },
  subject: ({ tags }) => tags.join(', '),
  async *plan({ path, tags, force, ...given }, { host }) {
    const images = await Promise.all(tags.map((objectId) => host.getFact(facts.docker.DockerImage, { objectId })));
    if (!force && !images.includes(null)) return host.noop(`the host has ${tags.join(', ')}`);
    const options = [
      ...repeated('--tag', tags),
      ...repeated('--build-arg', given.buildArgs),
      ...repeated('--label', given.labels),
      ...flags({
        '--file': given.dockerfile,
        '--target': given.target,
        '--platform': given.platform,
        '--network': given.network,
        '--pull': given.pull,
        '--no-cache': given.noCache,
      }),
    ];
    const command = sh`CDPATH= cd ${pathWord(path)} && docker build --force-rm ${options} .`;
    yield obtainImage(command, `build ${tags.join(', ')}`, tags, images);
  },
});
