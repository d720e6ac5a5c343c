import { fact, sh } from '@fig-deploy/core';
import { readKeys } from '../openpgp/keys.ts';

/** The fingerprints in each of apt's keyring files, by path: the globally trusted ones, and those in `/etc/apt/keyrings`. */
export const AptKeys = fact({
  name: 'apt.AptKeys',
  dependsOn: ['/etc/apt'],
  command: () => sh`
    for file in /etc/apt/trusted.gpg /etc/apt/trusted.gpg.d/* /etc/apt/keyrings/*; do
      [ ! -f "$file" ] || { printf '%s\0' "$file" && base64 "$file" && printf '\0'; } || exit
    done`,
  process: (_, { stdout }): Record<string, string[]> =>
    Object.fromEntries(
      [...stdout.toString().matchAll(/([^\0]+)\0([^\0]*)\0/g)].map(([, path, data = '']) => [
        path,
        readKeys(Buffer.from(data, 'base64')).map(({ fingerprint }) => fingerprint),
      ]),
    ),
});
