import { operation } from '@fig-deploy/core';
import { KEYS } from './keys/arguments.ts';
import { byKey } from './keys/by-key.ts';

/**
 * Sets and removes keys in a YAML file of one document. Every other byte is kept, and text is quoted wherever a reader
 * of YAML 1.1 or 1.2 would take it for something else.
 * @example
 * files.yaml({ path: '/etc/prometheus/prometheus.yml', set: { global: { scrape_interval: '30s' } } });
 */
export const yaml = operation({ name: 'files.yaml', args: KEYS, ...byKey('yaml') });
