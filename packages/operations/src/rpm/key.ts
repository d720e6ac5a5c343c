import { type Host, type OutputOf, type Plan, sh } from '@fig-deploy/core';
import { armor, facts } from '@fig-deploy/facts';
import { hasId, type KEY_SOURCE, loadKeys, packetsOf } from '../packaging/signing-keys.ts';

type KeyArguments = OutputOf<typeof KEY_SOURCE>;

export function checkRpmKey({ src, content }: KeyArguments): string | undefined {
  return (src === undefined) === (content === undefined) ? 'give either `src` or `content`.' : undefined;
}

export async function* importRpmKey({ src, content, keyid }: KeyArguments, { host }: { host: Host }): Plan {
  const trusted = await host.getFact(facts.rpm.RpmKeys);
  const inPlace = keyid.length > 0 && keyid.every((id) => hasId(trusted, id));
  const keys = inPlace ? [] : await loadKeys(host, src ? [src] : [], content, keyid);
  const missing = keys.filter(({ fingerprint }) => !trusted.includes(fingerprint));
  if (missing.length === 0) return host.noop('rpm already trusts the key');
  // rpm gets the bytes that were checked, rather than fetching them again.
  for (const key of missing) {
    yield sh`file=$(mktemp) || exit; trap 'rm -f "$file"' EXIT; cat >"$file" && rpm --import "$file"`.with({
      label: `import key ${key.fingerprint}`,
      input: Buffer.from(armor(packetsOf([key]))),
    });
  }
}
