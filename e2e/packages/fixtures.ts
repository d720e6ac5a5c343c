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
