import { arg, fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { type NftablesTable, parseTables } from './listing.ts';

const LOADED = '# loaded';
const GONE = '# gone ';

// `iif eth0` needs an interface of that name, of any kind. The second load is over empty copies of the live tables, to
// see which of them it removes, by whatever statement and in whatever included file.
const LOAD = sh`live=$1; shift; ruleset=$(cat)
for name; do ip link add name "$name" type bridge; done
load() { printf '%s\n' "$ruleset" | nft --file -; }
load && nft --stateless list ruleset || exit
if [ -n "$live" ] && printf 'flush ruleset\n%s\n' "$live" | nft --file - && load && left=$(nft list tables); then
  printf '%s\n' "$live" | grep -vxF -e "$left" | sed ${`s/^table /${GONE}/`}
fi
echo ${LOADED}`;

export interface NftablesTrialValue {
  readonly tables: Record<string, NftablesTable>;
  /** The live tables that it removes. */
  readonly removes: readonly string[];
}

function areas({ ruleset }: { ruleset: string }): string[] {
  return ['firewall', 'network', 'packages', ...(/\binclude\b/.test(ruleset) ? ['/'] : [])];
}

/**
 * The tables that a ruleset gives, as nft spells them, found by loading it in a network namespace that is thrown away.
 * `null` if it does not load there, or if the host cannot make one.
 */
export const NftablesTrial = fact({
  name: 'nftables.NftablesTrial',
  args: { ruleset: arg.string() },
  dependsOn: areas,
  command: ({ ruleset }) => sh`${ifInstalled('nft')} ruleset=${ruleset}
for path in /sys/class/net/*; do
  case $ruleset in *include*|*"\${path##*/}"*) set -- "$@" "\${path##*/}" ;; esac
done
live=$(nft list tables) || exit
printf '%s\n' "$ruleset" | unshare --net sh -c ${LOAD.script} sh "$live" "$@" 2>/dev/null; :`,
  process(lines): NftablesTrialValue | null {
    if (lines.at(-1) !== LOADED) return null;
    const removes = lines.filter((line) => line.startsWith(GONE)).map((line) => line.slice(GONE.length));
    return { tables: parseTables(lines.join('\n')), removes };
  },
});

/** What nft finds wrong with a ruleset, without loading it; empty if nothing. */
export const NftablesErrors = fact({
  name: 'nftables.NftablesErrors',
  args: { ruleset: arg.string() },
  successExitCodes: [0, 1],
  dependsOn: areas,
  command: ({ ruleset }) => sh`${ifInstalled('nft')} printf '%s\n' ${ruleset} | nft --check --file -`,
  process: (_, { exitCode, stderr }): string => (exitCode === 0 ? '' : stderr.trim() || 'It gives no reason.'),
});
