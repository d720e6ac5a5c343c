import { ConnectionError } from '@fig-deploy/core';
import type { Connector } from '../connector.ts';
import { spawnWithRealPipes } from './real-pipes.ts';

export const local: Connector = {
  name: 'local',
  connect() {
    if (process.platform === 'win32') throw new ConnectionError('@local needs a POSIX shell. On Windows, use WSL.');
    return { open: spawnWithRealPipes };
  },
};
