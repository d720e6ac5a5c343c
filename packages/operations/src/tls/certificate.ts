import { createPublicKey, type X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import {
  arg,
  type Host,
  type OperationContext,
  OperationError,
  operation,
  type ShellCommand,
  sh,
} from '@fig-deploy/core';
import { areaOf, Clock, isPending, PublicKeyOf, pathArg, pathWord } from '@fig-deploy/facts';
import { ATTRIBUTES, CREATE_REMOTE_DIR } from '../files/arguments.ts';
import { setAttributes } from '../files/change/attributes.ts';
import { inspectTarget, requireType } from '../files/change/look.ts';
import { readAhead } from '../files/write/edit-file.ts';
import { writeFile } from '../files/write/write-file.ts';
import { altName, certificateIn, daysLeft, type Wanted, whyRenew } from './renewal.ts';

const LONGEST_COMMON_NAME = 64;

interface Authority {
  readonly certificate: string;
  readonly key: string;
}

const isName = (name: string): boolean =>
  isIP(name) ? !name.includes('%') : /^(\*\.)?([\w-]{1,63}\.)*(?!\d+$)[\w-]{1,63}$/.test(name);

/**
 * Makes a certificate on the host with `openssl`, self-signed or signed by an authority whose files are on that host. It
 * is made anew when it nears its end, or when its names, its key or its issuer are not the wanted ones.
 *
 * @example
 * tls.certificate({ path: '/etc/ssl/certs/site.pem', key: '/etc/ssl/private/site.key', names: ['example.com', '10.0.0.5'] });
 */
export const certificate = operation({
  name: 'tls.certificate',
  args: {
    /** Where the certificate goes, in PEM. */
    path: pathArg(),
    /** Its private key on the host, as `tls.privateKey` makes one. */
    key: pathArg(),
    /** The host names and IP addresses that it is for. A name may start with `*.`. */
    names: arg.list(arg.name().check(isName, 'must be an IP address, or a host name in ASCII')).default([]),
    /** The subject's name; by default the first of `names`. */
    commonName: arg
      .name()
      .check(
        (name) => /^[\w*]([\w .:*@()-]{0,62}[\w.)])?$/.test(name),
        'must be up to 64 plain letters, digits and spaces',
      )
      .optional(),
    /** The days for which a new one is valid. Changing this does not renew it. */
    days: arg
      .integer()
      .check((days) => days >= 2 && days <= 36_500, 'must be from 2 to 36500')
      .default(365),
    /** Renew it when fewer days than this are left; by default 30, or a third of `days` if that is less. */
    renewBefore: arg
      .integer()
      .check((days) => days >= 0, 'must be 0 or more')
      .optional(),
    /** The paths, on the host, of the authority that signs it. Without this, it signs itself. */
    signedBy: arg.object({ certificate: pathArg(), key: pathArg() }).optional(),
    /** Make the certificate of an authority, which can sign others. */
    authority: arg.boolean().default(false),
    ...ATTRIBUTES,
    ...CREATE_REMOTE_DIR,
  },
  subject: ({ path }) => path,
  check({ path, key, names, commonName, authority, days, renewBefore = 0, signedBy }) {
    if (names.length === 0 && !(authority && commonName))
      return authority
        ? 'an authority needs a `commonName`.'
        : 'give its `names`: clients do not go by the common name.';
    if ([key, signedBy?.key, signedBy?.certificate].includes(path)) return '`path` must be a file of its own.';
    return renewBefore >= days ? '`renewBefore` must be less than `days`, or every run would renew it.' : undefined;
  },
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, key, names, commonName, days, renewBefore, signedBy, authority, ...options }, context) {
    const { host } = context;
    const [found, publicKey, issuer, now] = await Promise.all([
      readAhead(host, path),
      publicKeyAt(host, key),
      signedBy && issuerAt(context, signedBy),
      host.getFact(Clock),
    ]);
    requireType(found, 'file');
    // Writing a new certificate over a combined file would lose its key.
    if (found.content && Buffer.from(found.content).includes('PRIVATE KEY-----'))
      throw new OperationError(`${path} holds a private key. Give the certificate a file of its own.`);
    const wanted: Wanted = {
      commonName: commonName ?? (names[0] ?? '').slice(0, LONGEST_COMMON_NAME),
      altNames: names.map(altName),
      renewBefore: renewBefore ?? Math.min(30, Math.floor(days / 3)),
      ...{ authority, publicKey, issuer: issuer ?? undefined },
    };
    if (issuer && daysLeft(issuer, now) < wanted.renewBefore)
      context.state.warn(`The authority ${signedBy?.certificate} is valid only until ${issuer.validTo}.`, host);
    const old = found.entry?.size ? certificateIn(found) : undefined;
    const reason = old && (issuer === null ? 'its authority is new' : whyRenew(old, wanted, now));
    if (old && !reason) {
      if (!(yield* setAttributes(found, options))) host.noop(`${found.path} is valid until ${old.validTo}`);
      return;
    }
    const label = reason ? `renew ${found.path}, since ${reason}` : `issue ${found.path}`;
    yield* writeFile(host, found, { producer: issuing(wanted, key, days, signedBy) }, { ...options, label });
  },
});

/** `null` for a key that an earlier step is still to make. */
async function publicKeyAt(host: Host, path: string): Promise<string | null> {
  const [{ entry }, publicKey] = await Promise.all([
    inspectTarget(host, { path }),
    host.getFact(PublicKeyOf, { path }),
  ]);
  if (!entry) throw new OperationError(`There is no key ${path}. Make it first, with tls.privateKey.`);
  return isPending(entry) ? null : publicKey;
}

/** `null` for an authority that an earlier step is still to make. */
async function issuerAt({ host }: OperationContext, { certificate, key }: Authority): Promise<X509Certificate | null> {
  const [{ entry }, publicKey] = await Promise.all([
    inspectTarget(host, { path: certificate }),
    publicKeyAt(host, key),
  ]);
  if (!entry) throw new OperationError(`There is no certificate ${certificate} to sign with.`);
  if (isPending(entry) || !publicKey) return null;
  const issuer = certificateIn(await readAhead(host, certificate));
  if (!issuer.ca)
    throw new OperationError(`${certificate} is not an authority's, so no client would accept what it signs.`);
  if (!issuer.publicKey.equals(createPublicKey(publicKey)))
    throw new OperationError(`${key} is not the key of ${certificate}.`);
  return issuer;
}

// A configuration of our own, since the host's openssl.cnf may add extensions, and older versions have no -addext.
function issuing({ commonName, altNames, authority }: Wanted, key: string, days: number, by?: Authority): ShellCommand {
  const config = [
    ...['[req]', 'prompt=no', 'distinguished_name=subject', '[subject]', `CN=${commonName}`, '[extensions]'],
    `basicConstraints=critical,CA:${authority ? 'TRUE' : 'FALSE'}`,
    ...(authority ? ['keyUsage=critical,keyCertSign,cRLSign'] : ['extendedKeyUsage=serverAuth,clientAuth']),
    'subjectKeyIdentifier=hash',
    ...(by ? ['authorityKeyIdentifier=keyid'] : []),
    ...(altNames.length > 0 ? [`subjectAltName=${altNames.join(',')}`] : []),
  ];
  const signer = by ? sh`-CA ${pathWord(by.certificate)} -CAkey ${pathWord(by.key)}` : sh`-signkey ${pathWord(key)}`;
  return sh`config=$work/.fig-config request=$work/.fig-request
printf '%s\n' ${config} >"$config" && serial=$(openssl rand -hex 16) &&
  openssl req -new -key ${pathWord(key)} -passin pass: -config "$config" -out "$request" &&
  openssl x509 -req -in "$request" ${signer} -passin pass: -days ${days} -set_serial "0x$serial" -extfile "$config" -extensions extensions`;
}
