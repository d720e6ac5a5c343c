import { describe } from 'vitest';
import { startDockerHost, useContainerdStore } from '../stack/docker-host.ts';
import { dockerTests } from '../stack/docker-tests.ts';
import { hasDocker } from '../support/index.ts';

describe.skipIf(!hasDocker())('docker on the containerd store', () =>
  dockerTests(() => startDockerHost([], 'sid-tools').then(useContainerdStore), { compose: 2 }),
);
