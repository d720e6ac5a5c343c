import { arg, fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { parseTables } from './listing.ts';

const LOADED = '# loaded';

// `iif eth0` needs an interface of that name, of any kind.
const LOAD = sh`for name; do ip link add name "$name" type bridge; done
nft --file - && nft --stateless list ruleset && echo ${LOADED}`;

/**
 * The tables that a ruleset gives, as nft spells them, found by loading it in a network namespace that is thrown away.
 * `null` if it does not load there, or if the host cannot make one.
 */
export const NftablesTrial = fact({
  name: 'nftables.NftablesTrial',
  args: { ruleset: arg.string() },
  command: ({ ruleset }) => sh`${ifInstalled('nft')} ruleset=${ruleset}
for path in /sys/class/net/*; do
  case $ruleset in *"\${path##*/}"*) set -- "$@" "\${path##*/}" ;; esac
done
printf '%s\n' "$ruleset" | unshare --net sh -c ${LOAD.script} sh "$@" 2>/dev/null; :`,
  process: (lines): Record<string, string> | null => (lines.at(-1) === LOADED ? parseTables(lines.join('\n')) : null),
});

/** What nft finds wrong with a ruleset, without loading it; empty if nothing. */
export const NftablesErrors = fact({
  name: 'nftables.NftablesErrors',
  args: { ruleset: arg.string() },
  successExitCodes: [0, 1],
  command: ({ ruleset }) => sh`${ifInstalled('nft')} printf '%s\n' ${ruleset} | nft --check --file -`,
  process: (_, { exitCode, stderr }): string => (exitCode === 0 ? '' : stderr.trim()),
});
