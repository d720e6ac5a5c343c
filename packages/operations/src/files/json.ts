import { operation } from '@fig-deploy/core';
import { KEYS } from './keys/arguments.ts';
import { byKey } from './keys/by-key.ts';

/**
 * Sets and removes keys in a JSON file, which may have comments and trailing commas. Every other byte is kept.
 * @example
 * files.json({ path: '/etc/docker/daemon.json', set: { 'log-opts': { 'max-size': '10m' } }, unset: ['debug', ['log-opts', 'tag']] });
 */
export const json = operation({ name: 'files.json', args: KEYS, ...byKey('json') });
