import { ArgumentError, arg, FactError, type Host, type OperationContext, OperationError } from '@fig-deploy/core';
import { KeySource, lifeOf, maskLogins, type PublicKey, readKeys, withoutCredentials } from '@fig-deploy/facts';

export const KEY_SOURCE = {
  /** The key's URL, which the host fetches, or its path on the host. It may be armored or binary. */
  src: arg.name().transform(maskLogins).optional(),
  /** The key itself, in place of `src`. */
  content: arg.union(arg.string(), arg.bytes()).optional(),
  /** The fingerprints of the primary keys to take. Others are left out, and nothing is fetched while these are in place and have not expired. */
  keyid: arg
    .list(
      arg
        .string()
        .transform((id) => id.replace(/^0x|\s/gi, '').toUpperCase())
        .check((id) => /^([\dA-F]{8}){1,8}$/.test(id), "must be a key's fingerprint or ID, in hexadecimal"),
    )
    .default([]),
};

export function hasId(fingerprints: readonly string[], id: string): boolean {
  return fingerprints.some((fingerprint) => fingerprint.endsWith(id));
}

/** Only a primary key's fingerprint vouches for it: anyone can attach another's key to their own as a subkey. */
export function fingerprintsOf(keys: readonly PublicKey[]): string[] {
  return keys.map(({ fingerprint }) => fingerprint);
}

/** The keys in `content`, or else at `sources`, narrowed to `ids` if there are any. */
export async function loadKeys(
  host: Host,
  sources: readonly string[],
  content: string | Uint8Array | undefined,
  ids: readonly string[],
): Promise<PublicKey[]> {
  const [origin, Failure] =
    content === undefined ? [withoutCredentials(sources.join(', ')), OperationError] : ['`content`', ArgumentError];
  const keys =
    content === undefined
      ? (await Promise.all(sources.map((src) => host.getFact(KeySource, { src })))).flat()
      : readKeys(Buffer.from(content));
  if (keys.length === 0) throw new Failure(`There is no OpenPGP public key in ${origin}.`);
  const missing = ids.find((id) => !hasId(fingerprintsOf(keys), id));
  if (missing) {
    const primary = keys.find(({ subkeys }) => hasId(subkeys, missing))?.fingerprint;
    throw new Failure(
      primary
        ? `In ${origin}, ${missing} is a subkey of ${primary}. If that is the key that you trust, give it as \`keyid\`.`
        : `${origin} has no key ${missing}, only ${fingerprintsOf(keys).join(', ')}.`,
    );
  }
  return keys.filter((key) => ids.length === 0 || ids.some((id) => hasId(fingerprintsOf([key]), id)));
}

/**
 * For keys that are in place: the source's copies if one has expired, since its owner may have renewed it. A source that
 * cannot be read is then only a warning.
 */
export async function renewalOf(
  { host, state }: OperationContext,
  held: readonly PublicKey[],
  load: () => Promise<PublicKey[]>,
): Promise<PublicKey[]> {
  const expired = held.filter((key) => lifeOf(key).expiresAt * 1000 < Date.now());
  if (expired.length === 0) return [];
  try {
    return await load();
  } catch (error) {
    if (!(error instanceof FactError || error instanceof OperationError)) throw error;
    state.warn(
      `The key ${fingerprintsOf(expired).join(', ')} has expired, and no newer copy was found. ${error.message}`,
      host,
    );
    return [];
  }
}

export function packetsOf(keys: readonly PublicKey[]): Buffer {
  return Buffer.concat(keys.flatMap(({ packets }) => packets));
}
