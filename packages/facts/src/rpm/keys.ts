import { fact, sh } from '@fig-deploy/core';
import { type PublicKey, readKeys } from '../openpgp/keys.ts';
import { notUnderstood } from '../packaging/listing.ts';

export const RpmTrustedKeys = fact({
  name: 'rpm.RpmTrustedKeys',
  dependsOn: ['packages/rpm-keys'],
  requiresCommand: 'rpm',
  command: () => sh`rpm -qa --nodigest --nosignature --queryformat '%{DESCRIPTION}\n' gpg-pubkey`,
  default: () => [],
  process([first = ''], { stdout }): PublicKey[] {
    const keys = readKeys(stdout);
    if (keys.length === 0) throw notUnderstood(first);
    return keys;
  },
});

/** The fingerprints of the keys that rpm trusts. */
export const RpmKeys = fact({
  name: 'rpm.RpmKeys',
  dependsOn: ['packages/rpm-keys'],
  derive: async (_, { host }): Promise<string[]> =>
    (await host.getFact(RpmTrustedKeys)).map(({ fingerprint }) => fingerprint),
});
