import { operation } from '@fig-deploy/core';
import { KEYS } from './keys/arguments.ts';
import { byKey } from './keys/by-key.ts';

/**
 * Sets and removes keys in a TOML file. Every other byte is kept.
 * @example
 * files.toml({ path: '/etc/containerd/config.toml', set: { metrics: { address: '127.0.0.1:1338' } } });
 */
export const toml = operation({ name: 'files.toml', args: KEYS, ...byKey('toml') });
