import { fact } from '@fig-deploy/core';
import { IPTABLES_AREAS, IPTABLES_TABLE, listedLines, readTable } from './table.ts';

/** A table's chains, each with its policy, or `null` for one that is not built in. */
export const IptablesChains = fact({
  name: 'iptables.IptablesChains',
  args: IPTABLES_TABLE,
  dependsOn: IPTABLES_AREAS,
  command: (table) => readTable(table, ['-S']),
  process: (lines): Record<string, string | null> =>
    Object.fromEntries(
      listedLines(lines)
        .filter((line) => /^-[PN] /.test(line))
        .map((line) => line.split(' '))
        .map(([, chain, policy]) => [chain, policy ?? null]),
    ),
});
