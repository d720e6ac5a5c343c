import { arg, operation, sh } from '@fig-deploy/core';
import { dockerArea, facts, pathWord } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { imageName, pairs, repeated } from './arguments.ts';
import { BUILD_LABEL, buildRecord, whyOutdated } from './build-record.ts';
import { obtainImage, REPEATABLE } from './obtain-image.ts';

/**
 * Builds an image on the host, unless the host has all its tags. So either put a version in the tag, or add `force`.
 * If the image that it has was built with other arguments, that is a warning.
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
    /** Build on every run. That is a change only if a different image comes out, so the image gets no provenance record. */
    force: arg.boolean().default(false),
  },
  subject: ({ tags }) => tags.join(', '),
  verify: true,
  touches: ({ tags }) => tags.map((tag) => dockerArea('image', tag)),
  async *plan({ path, tags, force, ...given }, { host, state, checking }) {
    const images = await Promise.all(tags.map((objectId) => host.getFact(facts.docker.DockerImage, { objectId })));
    const found = images.filter((image) => image !== null);
    if (found.length === tags.length && (checking || !force)) {
      const reason = !checking && whyOutdated(found, { path, ...given });
      if (reason)
        state.warn(`${tags.join(', ')} is not built again, though ${reason}. Give a new tag, or \`force\`.`, host);
      return host.noop(`the host has ${tags.join(', ')}`);
    }
    // The label alone must not make a forced build differ from an image that lacks it.
    const unrecorded = force && found.some((image) => !image.Config?.Labels?.[BUILD_LABEL]);
    const record: Record<string, string> = unrecorded ? {} : { [BUILD_LABEL]: buildRecord({ path, ...given }) };
    const options = [
      ...repeated('--tag', tags),
      ...repeated('--build-arg', given.buildArgs),
      ...repeated('--label', { ...given.labels, ...record }),
      ...flags({
        '--file': given.dockerfile,
        '--target': given.target,
        '--platform': given.platform,
        '--network': given.network,
        '--pull': given.pull,
        '--no-cache': given.noCache,
      }),
    ];
    const command = sh`CDPATH= cd ${pathWord(path)} && ${force ? REPEATABLE : []} docker build --force-rm ${options} .`;
    yield obtainImage(command, `build ${tags.join(', ')}`, tags, images);
  },
});
