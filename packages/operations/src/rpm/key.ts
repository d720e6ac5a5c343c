import { type OperationContext, type OutputOf, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import { armor, lifeOf, type PublicKey, RpmTrustedKeys } from '@fig-deploy/facts';
import { fingerprintsOf, hasId, type KEY_SOURCE, loadKeys, packetsOf, renewalOf } from '../packaging/signing-keys.ts';

type KeyArguments = OutputOf<typeof KEY_SOURCE>;

export function checkRpmKey({ src, content }: KeyArguments): string | undefined {
  return (src === undefined) === (content === undefined) ? 'give either `src` or `content`.' : undefined;
}

export async function* importRpmKey({ src, content, keyid }: KeyArguments, context: OperationContext): Plan {
  const { host } = context;
  const trusted = await host.getFact(RpmTrustedKeys);
  const named = trusted.filter(({ fingerprint }) => keyid.some((id) => hasId([fingerprint], id)));
  const inPlace = content === undefined && keyid.length > 0 && keyid.every((id) => hasId(fingerprintsOf(named), id));
  const load = () => loadKeys(host, src ? [src] : [], content, keyid);
  const copiesOf = (key: PublicKey): PublicKey[] =>
    trusted.filter(({ fingerprint }) => fingerprint === key.fingerprint);
  const due = (inPlace ? await renewalOf(context, named, load) : await load()).filter((key) =>
    copiesOf(key).every((copy) => lifeOf(copy).renewedAt < lifeOf(key).renewedAt),
  );
  if (due.length === 0) return host.noop('rpm already trusts the key');
  for (const key of due) yield importKey(key, copiesOf(key)[0]);
}

// rpm gets the bytes that were checked, rather than fetching them again. Before rpm 6, it keeps the copy that it has.
function importKey(key: PublicKey, old: PublicKey | undefined): ShellCommand {
  const replace = old
    ? sh`rpm -e --allmatches ${`gpg-pubkey-${key.fingerprint.slice(-8).toLowerCase()}`} 2>/dev/null
      rpm --import "$file" || { printf %s ${armor(packetsOf([old]))} >"$file"; rpm --import "$file"; exit 1; }`
    : sh`rpm --import "$file"`;
  return sh`file=$(mktemp) || exit; trap 'rm -f "$file"' EXIT; cat >"$file" || exit; ${replace}`.with({
    label: `${old ? 'renew' : 'import'} key ${key.fingerprint}`,
    input: Buffer.from(armor(packetsOf([key]))),
    // The key is trusted either way.
    bestEffort: old !== undefined,
  });
}
