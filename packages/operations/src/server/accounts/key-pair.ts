import { posix } from 'node:path';
import { arg, type Host, type OutputOf, type Plan, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { directory } from '../../files/directory.ts';
import { file } from '../../files/file.ts';
import { produceFile } from '../../files/write/produce-file.ts';
import { flags } from '../../flags.ts';

export const KEY_PAIR = {
  /** The kind of key; by default Ed25519. */
  type: arg.oneOf('ed25519', 'ecdsa', 'rsa').optional(),
  /** The size of an RSA or ECDSA key. */
  bits: arg.integer().optional(),
  /** The public key's comment; by default the user's name. */
  comment: arg
    .string()
    .check((text) => !/\p{Cc}/u.test(text), 'must be one line')
    .optional(),
  /** The private key's name in `.ssh`; by default `id_<type>`. */
  filename: arg
    .name()
    .check((name) => /^\w[\w.@-]*$/.test(name), "must be a file's name")
    .optional(),
};

/** Makes a key pair on the host, unless there is a private key. A missing public key is worked out from that. */
export async function* ensureKeyPair(
  host: Host,
  home: string,
  owner: { user: string; group: string },
  { type = 'ed25519', bits, comment = owner.user, filename = `id_${type}` }: Partial<OutputOf<typeof KEY_PAIR>>,
): Plan {
  const folder = posix.join(home, '.ssh');
  const path = `${folder}/${filename}`;
  const [key, publicKey] = await Promise.all(
    [path, `${path}.pub`].map((each) => host.getFact(facts.files.File, { path: each })),
  );
  yield* directory.plan({ path: folder, ...owner, mode: '700' });
  if (key) yield* file.plan({ path, user: owner.user, mode: 'go=' });
  else {
    // ssh-keygen only writes to a path, and as root it must not do so in a directory of the user's.
    const producer = sh`(aside=$(mktemp -d) || exit; trap 'rm -rf "$aside"' EXIT
ssh-keygen -q -N '' ${flags({ '-t': type, '-b': bits, '-C': comment })} -f "$aside/key" >&2 </dev/null && cat "$aside/key")`;
    yield* produceFile(host, { path, ...owner, mode: '600', producer, label: `make the SSH key ${path}` });
  }
  if (key && publicKey) return;
  const producer = sh`ssh-keygen -y -P '' -f ${path}`;
  yield* produceFile(host, { path: `${path}.pub`, ...owner, mode: '644', producer, label: `write ${path}.pub` });
}
