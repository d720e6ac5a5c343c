import { arg, type OutputOf, operation, sh, type WayBack } from '@fig-deploy/core';
import { ADMIN_PATH, IPTABLES_MATCHES, IPTABLES_TABLE, IptablesHasRule, iptables, words } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { asAdmin } from '../server/admin-command.ts';
import { chainName } from './chain-name.ts';

const text = arg.name().optional();
// Given a list, iptables would add a rule for each item, and then look for only some of them.
const address = arg
  .name()
  .check((value) => !value.includes(','), 'must be one address or network')
  .optional();
const port = arg.union(arg.integer(), arg.name()).optional();

/**
 * Adds or removes a rule, until the next boot. iptables itself says whether the rule is there, so its spelling does not
 * matter; nor does its place in the chain.
 *
 * @example
 * iptables.rule({ chain: 'INPUT', jump: 'ACCEPT', protocol: 'tcp', destinationPort: 22 });
 * iptables.rule({ chain: 'INPUT', jump: 'ACCEPT', extras: '-m conntrack --ctstate ESTABLISHED,RELATED' });
 */
export const rule = operation({
  name: 'iptables.rule',
  args: {
    /** The chain that holds the rule. */
    chain: chainName,
    /** The target, such as `ACCEPT`, or another chain. */
    jump: chainName,
    /** Whether the rule should exist. Every copy of it is removed. */
    present: arg.boolean().default(true),
    /** Put a new rule last in the chain; `false` puts it first. */
    append: arg.boolean().default(true),
    ...IPTABLES_TABLE,
    /** The protocol to match, such as `tcp`. */
    protocol: text,
    /** Match every protocol but this. */
    notProtocol: text,
    /** The source address or network to match. */
    source: address,
    /** Match every source but this. */
    notSource: address,
    /** The destination address or network to match. */
    destination: address,
    /** Match every destination but this. */
    notDestination: address,
    /** The interface by which packets arrive. */
    inInterface: text,
    /** Match packets that arrive by any other interface. */
    notInInterface: text,
    /** The interface by which packets leave. */
    outInterface: text,
    /** Match packets that leave by any other interface. */
    notOutInterface: text,
    /** The destination port, or a range such as `8000:8010`. It needs `protocol`. */
    destinationPort: port,
    /** The source port or range. It needs `protocol`. */
    sourcePort: port,
    /** For `DNAT`, the new destination. */
    toDestination: text,
    /** For `SNAT`, the new source. */
    toSource: text,
    /** For `REDIRECT` and `MASQUERADE`, the new port or range. */
    toPorts: port,
    /** For `LOG`, the start of each line. */
    logPrefix: text,
    /** More options for matches or the target. A string is split into words, and nothing in it is expanded. */
    extras: words.default([]),
  },
  subject: ({ chain, jump, protocol, destinationPort, source }) =>
    [chain, protocol, destinationPort, source && `from ${source}`, jump].filter(Boolean).join(' '),
  check: ({ protocol, destinationPort, sourcePort }) =>
    !protocol && (destinationPort ?? sourcePort) !== undefined
      ? "a port needs a `protocol`, such as 'tcp'."
      : undefined,
  verify: true,
  touches: ['firewall'],
  async *plan({ chain, jump, present, append, table, version, ...given }, { host, state, checking }) {
    const negated = {
      [IPTABLES_MATCHES.protocol]: given.notProtocol,
      [IPTABLES_MATCHES.source]: given.notSource,
      [IPTABLES_MATCHES.destination]: given.notDestination,
      [IPTABLES_MATCHES.inInterface]: given.notInInterface,
      [IPTABLES_MATCHES.outInterface]: given.notOutInterface,
    };
    const rule = [
      chain,
      ...Object.entries(IPTABLES_MATCHES).flatMap(([name, option]) => [
        ...flags({ [option]: given[name as keyof typeof IPTABLES_MATCHES] }),
        ...(negated[option] ? ['!', option, negated[option]] : []),
      ]),
      ...flags({
        '--dport': given.destinationPort,
        '--sport': given.sourcePort,
        '-j': jump,
        '--to-destination': given.toDestination,
        '--to-source': given.toSource,
        '--to-ports': given.toPorts,
        '--log-prefix': given.logPrefix,
      }),
      ...given.extras,
    ];
    if ((await host.getFact(IptablesHasRule, { rule, table, version })) === present)
      return host.noop(`the rule ${present ? 'exists' : 'does not exist'}`);
    // Some matches, such as a quota, hold a value that moves.
    if (checking && present && given.extras.length > 0)
      return state.warn(
        `iptables does not find the rule ${sh`${rule}`} after adding it. Each run adds it again.`,
        host,
      );
    const tool = iptables({ table, version });
    const remove = sh`while ${tool} -C ${rule} 2>/dev/null; do ${tool} -D ${rule} || exit; done`;
    yield asAdmin(present ? sh`${tool} ${append ? '-A' : '-I'} ${rule}` : remove, {
      label: `${present ? 'add' : 'remove'} the rule ${sh`${rule}`}`,
      effects: [],
      wayBack: () => (present ? { undo: sh`${ADMIN_PATH} ${remove}` } : chainAsItIs(chain, { table, version })),
    });
  },
});

// The whole chain, since a rule's place in it matters.
function chainAsItIs(chain: string, table: OutputOf<typeof IPTABLES_TABLE>): WayBack {
  return {
    keep: sh`${ADMIN_PATH} rules=$(${iptables(table)} -S ${chain}) || exit
{ printf '%s\n' ${[`*${table.table}`, `-F ${chain}`]}; printf '%s\n' "$rules" | grep '^-A '; echo COMMIT; } >"$kept/rules"`,
    undo: sh`${ADMIN_PATH} ${table.version === 6 ? 'ip6tables' : 'iptables'}-restore -w --noflush <"$kept/rules"`,
  };
}
