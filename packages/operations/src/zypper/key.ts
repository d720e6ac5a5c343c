import { operation } from '@fig-deploy/core';
import { sourceSubject } from '../packaging/arguments.ts';
import { KEY_SOURCE } from '../packaging/signing-keys.ts';
import { checkRpmKey, importRpmKey } from '../rpm/key.ts';

/**
 * Has rpm trust a signing key, and replaces its copy of one that has been renewed.
 *
 * @example
 * zypper.key({ src: 'https://example.com/key.asc' });
 */
export const key = operation({
  name: 'zypper.key',
  args: { ...KEY_SOURCE },
  touches: ['packages/rpm-keys'],
  verify: true,
  subject: (args) => sourceSubject(args),
  check: checkRpmKey,
  plan: importRpmKey,
});
