import { fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { parseTables } from './listing.ts';

/**
 * The live ruleset: the text of each table, by family and name, such as `inet filter`. Counters are left out, and so are
 * the elements of sets that are dynamic or have timeouts.
 */
export const NftablesTables = fact({
  name: 'nftables.NftablesTables',
  command: () => sh`${ifInstalled('nft')} nft --stateless list ruleset`,
  process: (lines): Record<string, string> => parseTables(lines.join('\n')),
});
