import { arg, operation } from '@fig-deploy/core';
import { armor, KeySource, withoutCredentials } from '@fig-deploy/facts';
import { file } from '../files/file.ts';
import { put } from '../files/put.ts';
import { operand, sourceSubject } from '../packaging/arguments.ts';
import { fingerprintsOf, hasId, KEY_SOURCE, loadKeys, packetsOf, renewalOf } from '../packaging/signing-keys.ts';

/**
 * Puts signing keys in a keyring file, with no need for `gpg` or `apt-key`. Give `dest` and name that file as a
 * repository's `signed-by`, and the keys are trusted for that repository alone.
 *
 * @example
 * apt.key({ src: 'https://example.com/key.asc', dest: '/etc/apt/keyrings/example.gpg' });
 */
export const key = operation({
  name: 'apt.key',
  args: {
    ...KEY_SOURCE,
    /** A keyserver to fetch `keyid` from, in place of `src`: a host name, or an `hkps://` or `hkp://` URL. */
    keyserver: operand.optional(),
    /**
     * The keyring file, ending in `.gpg` (binary) or `.asc` (armored); a bare name is in `/etc/apt/keyrings`. By default
     * it is in `/etc/apt/trusted.gpg.d`, where a key is trusted for every repository, and named after `src` or `keyid`.
     */
    dest: arg
      .name()
      .check((dest) => /\.(gpg|asc)$/.test(dest), 'must end in .gpg or .asc')
      .optional(),
    /** Whether the keyring file should exist. */
    present: arg.boolean().default(true),
  },
  touches: ({ dest }) => [dest?.includes('/') ? dest : '/etc/apt'],
  verify: true,
  subject: ({ dest, src, keyid }) => dest ?? sourceSubject({ src }) ?? keyid.join(', '),
  check({ src, content, keyserver, keyid, dest, present }) {
    if (present && [src, content, keyserver].filter((given) => given !== undefined).length !== 1)
      return 'give one of `src`, `content` and `keyserver`.';
    if (keyserver && keyid.length === 0) return '`keyserver` needs `keyid`.';
    return dest || src || keyid.length > 0 ? undefined : 'give `dest`, to name the keyring file.';
  },
  async *plan({ src, content, keyserver, keyid, dest, present }, context) {
    const { host, state } = context;
    const path = dest ? dest.replace(/^[^/]+$/, '/etc/apt/keyrings/$&') : defaultPath(src ?? keyid.join('-'));
    if (!present) return yield* file.plan({ path, present: false });
    const sources = keyserver ? keyid.map((id) => lookupUrl(keyserver, id)) : src ? [src] : [];
    const load = () => loadKeys(host, sources, content, keyid);
    const held = keyid.length > 0 && content === undefined ? await host.getFact(KeySource, { src: path }) : undefined;
    const inPlace = held && keyid.every((id) => hasId(fingerprintsOf(held), id));
    const others = fingerprintsOf(held ?? []).filter((fingerprint) => !keyid.some((id) => hasId([fingerprint], id)));
    if (inPlace && others.length > 0)
      state.warn(`${path} also has keys that \`keyid\` does not name: ${others.join(', ')}.`, host);
    const keys = inPlace
      ? await renewalOf(
          context,
          held.filter(({ fingerprint }) => !others.includes(fingerprint)),
          load,
        )
      : await load();
    if (keys.length === 0) return host.noop(`${path} has the keys`);
    // A renewal takes nobody's trust away.
    const packets = packetsOf([
      ...keys,
      ...(inPlace ? held.filter(({ fingerprint }) => others.includes(fingerprint)) : []),
    ]);
    // apt reads keyrings as its own unprivileged user.
    yield* put.plan({ content: path.endsWith('.asc') ? armor(packets) : packets, dest: path, mode: '644' });
  },
});

// apt ignores a file with other characters in its name.
function defaultPath(origin: string): string {
  const name = withoutCredentials(origin)
    .replace(/^\w+:\/\/|\.(gpg|asc)$/g, '')
    .match(/\w+/g) ?? ['key'];
  return `/etc/apt/trusted.gpg.d/${name.join('-').slice(-200)}.gpg`;
}

function lookupUrl(keyserver: string, id: string): string {
  const [, scheme = 'hkps', address = ''] = /^(?:(\w+):\/\/)?(.*?)\/*$/.exec(keyserver) ?? [];
  const port = scheme === 'hkp' && !/:\d+$/.test(address) ? ':11371' : '';
  return `${scheme.replace('hkp', 'http')}://${address}${port}/pks/lookup?op=get&options=mr&search=0x${id}`;
}
