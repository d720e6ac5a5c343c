import type { TestHost } from '../support/index.ts';

/** The host's own /srv, once `serve` has run. */
export const SERVER = 'http://127.0.0.1:8000';

export async function serve(host: TestHost): Promise<void> {
  await host.sh(`
    setsid python3 -m http.server --bind 127.0.0.1 --directory /srv 8000 >/dev/null 2>/run/requests.log </dev/null &
    until curl -s ${SERVER} >/dev/null; do sleep 0.1; done`);
}

/** Makes a signing key in root's keyring, exports it to /srv/<name>.asc and gives its fingerprint. */
export function makeKey(host: TestHost, name: string, algorithm: string): Promise<string> {
  return host.sh(`set -e
    gpg -q --batch --passphrase '' --quick-generate-key ${name}@example.com ${algorithm} sign never
    gpg --armor --export ${name}@example.com >/srv/${name}.asc
    gpg --with-colons --list-keys ${name}@example.com | awk -F: '$1 == "fpr" { print $10 }'`);
}

/** Exports to /srv/lapsed.asc a key that expired long ago. The function that comes with its fingerprint renews it there. */
export async function makeLapsedKey(host: TestHost): Promise<[string, () => Promise<unknown>]> {
  const publish = 'gpg --armor --export lapsed@example.com >/srv/lapsed.asc';
  const fingerprint = await host.sh(`set -e
    gpg -q --batch --passphrase '' --faked-system-time 20200101T000000 --quick-generate-key lapsed@example.com rsa2048 sign 1y
    ${publish}
    gpg --with-colons --list-keys lapsed@example.com | awk -F: '$1 == "fpr" { print $10 }'`);
  return [fingerprint, () => host.sh(`gpg -q --batch --quick-set-expire ${fingerprint} 5y && ${publish}`)];
}
