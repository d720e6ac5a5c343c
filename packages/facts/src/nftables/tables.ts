import { fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { type NftablesTable, parseTables } from './listing.ts';

/** The live ruleset, with all its elements. */
export const NftablesLive = fact({
  name: 'nftables.NftablesLive',
  dependsOn: ['firewall', 'packages', 'services'],
  command: () => sh`${ifInstalled('nft')} nft --stateless list ruleset`,
  process: (lines): Record<string, NftablesTable> => parseTables(lines.join('\n')),
});

/**
 * The live ruleset: the text of each table, by family and name, such as `inet filter`. Counters are left out, and so are
 * the elements of sets that are dynamic or have timeouts.
 */
export const NftablesTables = fact({
  name: 'nftables.NftablesTables',
  derive: async (_, { host }): Promise<Record<string, string>> =>
    Object.fromEntries(Object.entries(await host.getFact(NftablesLive)).map(([name, { text }]) => [name, text])),
});
