import { fact, sh } from '@fig-deploy/core';
import { readKeys } from '../openpgp/keys.ts';

/** The fingerprints of the keys that rpm trusts. */
export const RpmKeys = fact({
  name: 'rpm.RpmKeys',
  dependsOn: ['packages/rpm-keys'],
  requiresCommand: 'rpm',
  command: () => sh`rpm -qa --nodigest --nosignature --queryformat '%{DESCRIPTION}\n' gpg-pubkey`,
  default: () => [],
  process: (_, { stdout }): string[] => readKeys(stdout).map(({ fingerprint }) => fingerprint),
});
