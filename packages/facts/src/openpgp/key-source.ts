import { arg, fact, sh } from '@fig-deploy/core';
import { isUrl } from '../packaging/url.ts';
import { type PublicKey, readKeys } from './keys.ts';

/** The public keys in a file on the host or at a URL, which the host fetches. A missing file has none. */
export const KeySource = fact({
  name: 'openpgp.KeySource',
  args: { src: arg.name() },
  command: ({ src }) =>
    isUrl(src)
      ? sh`
        if command -v curl >/dev/null; then curl -fsSL --proto-redir =https --max-time 60 --url ${src}
        elif command -v wget >/dev/null; then wget -q -T 60 -O - ${src} || { echo wget could not fetch ${src} >&2; exit 1; }
        else echo 'fetching a key needs curl or wget on the host. Install one, or pass the key as content.' >&2; exit 1
        fi`
      : sh`[ ! -e ${src} ] || cat <${src}`,
  process: (_, { stdout }): PublicKey[] => readKeys(stdout),
});
