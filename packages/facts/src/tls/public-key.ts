import { fact, sh } from '@fig-deploy/core';
import { areaOf } from '../area-of.ts';
import { pathWord } from '../files/path.ts';

/** The public half of a private key on the host, in PEM, or `null` if there is no file. The key itself stays there. */
export const PublicKeyOf = fact({
  name: 'tls.PublicKeyOf',
  command: ({ path }: { path: string }) => sh`key=${pathWord(path)}; [ -e "$key" ] || exit 0
command -v openssl >/dev/null || { echo 'openssl is not installed.' >&2; exit 1; }
openssl pkey -in "$key" -passin pass: -pubout 2>/dev/null && exit
[ -r "$key" ] && echo "$key is not a private key without a passphrase." >&2 || echo "$key: Permission denied" >&2; exit 1`,
  process: (lines): string | null => (lines.length > 0 ? lines.join('\n') : null),
  dependsOn: ({ path }) => [areaOf(path)],
});
