import { describe } from 'vitest';
import { hasDocker } from '../support/index.ts';
import { startDockerHost } from './docker-host.ts';
import { dockerTests } from './docker-tests.ts';

describe.skipIf(!hasDocker())('docker', () => dockerTests(startDockerHost, { compose: 1 }));
