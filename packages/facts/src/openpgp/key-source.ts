import { arg, fact, sh } from '@fig-deploy/core';
import { isUrl, withoutCredentials } from '../packaging/url.ts';
import { type PublicKey, readKeys } from './keys.ts';

/** The public keys in a file on the host or at a URL, which the host fetches. A missing file has none. */
export const KeySource = fact({
  name: 'openpgp.KeySource',
  args: { src: arg.name() },
  command: ({ src }) =>
    isUrl(src)
      ? sh`
        if command -v curl >/dev/null; then printf 'url = %s\n' ${JSON.stringify(src)} | curl -fsSLg --max-time 60 -K -
        elif command -v wget >/dev/null; then wget -q -T 60 -O - ${src} || { echo wget could not fetch ${withoutCredentials(src)} >&2; exit 1; }
        else echo 'fetching a key needs curl or wget on the host. Install one, or pass the key as content.' >&2; exit 1
        fi`
      : sh`[ ! -e ${src} ] || cat <${src}`,
  process: (_, { stdout }): PublicKey[] => readKeys(stdout),
});
