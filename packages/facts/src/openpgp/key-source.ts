import { arg, fact, sh } from '@fig-deploy/core';
import { isUrl, withoutCredentials } from '../url.ts';
import { type PublicKey, readKeys } from './keys.ts';

/** The public keys in a file on the host or at a URL, which the host fetches. A missing file has none. */
export const KeySource = fact({
  name: 'openpgp.KeySource',
  dependsOn: ({ src }) => (isUrl(src) ? [] : [src]),
  args: { src: arg.name() },
  command({ src }) {
    if (!isUrl(src)) return sh`[ ! -e ${src} ] || cat <${src}`;
    const withWget =
      src === withoutCredentials(src)
        ? sh`wget -q -T 60 -O - ${src} || { echo wget could not fetch ${src} >&2; exit 1; }`
        : sh`echo 'wget would show the password in the process list. Install curl.' >&2; exit 1`;
    return sh`
      if command -v curl >/dev/null; then printf 'url = %s\n' ${JSON.stringify(src)} | curl -fsSLg --max-time 60 -K -
      elif command -v wget >/dev/null; then ${withWget}
      else echo 'fetching a key needs curl or wget on the host. Install one, or pass the key as content.' >&2; exit 1
      fi`;
  },
  process: (_, { stdout }): PublicKey[] => readKeys(stdout),
});
