import { arg, operation, sh } from '@fig-deploy/core';
import { dockerArea, facts } from '@fig-deploy/facts';
import { imageName } from './arguments.ts';
import { pullImage } from './obtain-image.ts';

/**
 * Pulls or removes an image. One that the host has is pulled again only with `force`, whatever its tag.
 *
 * @example
 * docker.image({ image: 'nginx:1.27' });
 */
export const image = operation({
  name: 'docker.image',
  args: {
    /** The image, with a tag or a digest. Without either, the tag is `latest`. */
    image: imageName,
    /** Whether the host should have the image. One that a container uses cannot be removed. */
    present: arg.boolean().default(true),
    /** Pull on every run. That is a change only if the tag has moved. */
    force: arg.boolean().default(false),
  },
  subject: ({ image }) => image,
  verify: true,
  touches: ({ image }) => [dockerArea('image', image)],
  async *plan({ image, present, force }, { host }) {
    const current = await host.getFact(facts.docker.DockerImage, { objectId: image });
    if (present && (force || !current)) yield pullImage(image, current);
    else if (!present && current) yield sh`docker image rm -- ${image}`.with({ label: `remove image ${image}` });
    else host.noop(`the host ${present ? 'has' : 'does not have'} ${image}`);
  },
});
