import { createPublicKey } from 'node:crypto';
import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { areaOf, isPending, PublicKeyOf, pathArg } from '@fig-deploy/facts';
import { CREATE_REMOTE_DIR, OWNERSHIP } from '../files/arguments.ts';
import { setAttributes } from '../files/change/attributes.ts';
import { inspectTarget, requireType } from '../files/change/look.ts';
import { writeFile } from '../files/write/write-file.ts';

const OPTIONS = {
  'ecdsa-p256': ['EC', '-pkeyopt', 'ec_paramgen_curve:P-256', '-pkeyopt', 'ec_param_enc:named_curve'],
  'ecdsa-p384': ['EC', '-pkeyopt', 'ec_paramgen_curve:P-384', '-pkeyopt', 'ec_param_enc:named_curve'],
  'rsa-2048': ['RSA', '-pkeyopt', 'rsa_keygen_bits:2048'],
  'rsa-3072': ['RSA', '-pkeyopt', 'rsa_keygen_bits:3072'],
  'rsa-4096': ['RSA', '-pkeyopt', 'rsa_keygen_bits:4096'],
  ed25519: ['ED25519'],
};

/**
 * Makes a private key on the host with `openssl`, unless there is one. The key never leaves the host, and one that exists
 * is never replaced.
 *
 * @example
 * tls.privateKey({ path: '/etc/ssl/private/site.key' });
 */
export const privateKey = operation({
  name: 'tls.privateKey',
  args: {
    /** Where the key goes, in PEM. */
    path: pathArg(),
    /** A new key is `ecdsa-p256` by default. If this is given and the key there is of another type, the operation fails. */
    type: arg.oneOf('ecdsa-p256', 'ecdsa-p384', 'rsa-2048', 'rsa-3072', 'rsa-4096', 'ed25519').optional(),
    ...OWNERSHIP,
    /** The permissions. */
    mode: arg.mode().default('600'),
    ...CREATE_REMOTE_DIR,
  },
  subject: ({ path }) => path,
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, type, ...options }, { host }) {
    const [found, publicKey] = await Promise.all([inspectTarget(host, { path }), host.getFact(PublicKeyOf, { path })]);
    requireType(found, 'file');
    if (!found.entry) {
      const chosen = type ?? 'ecdsa-p256';
      const product = { producer: sh`openssl genpkey -algorithm ${OPTIONS[chosen]}`, secret: true };
      yield* writeFile(host, found, product, { ...options, label: `make an ${chosen} key at ${found.path}` });
      return;
    }
    const actual = publicKey && !isPending(found.entry) ? typeOf(publicKey) : type;
    if (type && actual !== type)
      throw new OperationError(`${path} is an ${actual} key, not ${type}. Remove it to have a new one made.`);
    if (!(yield* setAttributes(found, options))) host.noop(`${found.path} is a private key`);
  },
});

function typeOf(pem: string): string {
  const { asymmetricKeyType: type = 'unknown', asymmetricKeyDetails: details } = createPublicKey(pem);
  if (type === 'rsa') return `rsa-${details?.modulusLength}`;
  return type === 'ec' ? `ecdsa-${details?.namedCurve?.replace(/^(?:prime|sec(?=p))p?(\d+)[rv]1$/, 'p$1')}` : type;
}
