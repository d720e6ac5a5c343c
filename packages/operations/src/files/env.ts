import { operation } from '@fig-deploy/core';
import { ENV_DIALECT } from '@fig-deploy/facts';
import { KEYS } from './keys/arguments.ts';
import { byKey } from './keys/by-key.ts';

/**
 * Sets and removes variables in a file of `NAME=value` lines. Every other byte is kept. A value is quoted so that sh,
 * systemd and dotenv read it as it is given; for Docker's `--env-file`, which keeps quotes, give `dialect: 'docker'`.
 * @example
 * files.env({ path: '/etc/default/app', set: { PORT: 8080, GREETING: 'good day' }, unset: ['DEBUG'], mode: '600' });
 */
export const env = operation({ name: 'files.env', args: { ...KEYS, ...ENV_DIALECT }, ...byKey('env') });
