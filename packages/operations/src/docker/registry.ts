import { arg } from '@fig-deploy/core';

const DOCKER_HUB = 'https://index.docker.io/v1/';

/** A registry, spelled as in the client's config. */
export const registry = arg
  .name()
  .transform((server) => {
    const address = server.replace(/^https?:\/\//, '').replace(/\/.*/s, '');
    return /^(index\.)?docker\.io$/.test(address) ? DOCKER_HUB : address;
  })
  .default('docker.io');
