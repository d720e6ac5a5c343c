import { arg, operation, sh } from '@fig-deploy/core';
import { ADMIN_PATH, facts, IPTABLES_TABLE, iptables } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';
import { entryOf, settingChanges } from '../settings.ts';
import { chainName } from './chain-name.ts';

const BUILT_IN = ['INPUT', 'OUTPUT', 'FORWARD', 'PREROUTING', 'POSTROUTING'];

/**
 * Adds or removes a chain, or sets the policy of a built-in one, until the next boot. Accept your own connection before
 * you set `INPUT` to `DROP`.
 *
 * @example
 * iptables.chain({ chain: 'FORWARD', policy: 'DROP' });
 */
export const chain = operation({
  name: 'iptables.chain',
  args: {
    /** The chain's name. */
    chain: chainName,
    /** Whether the chain should exist. One that has rules, or that a rule jumps to, cannot be removed. */
    present: arg.boolean().default(true),
    /** What a built-in chain does with packets that no rule decides. */
    policy: arg.oneOf('ACCEPT', 'DROP').optional(),
    ...IPTABLES_TABLE,
  },
  subject: ({ chain }) => chain,
  check({ chain, present, policy }) {
    if (BUILT_IN.includes(chain)) return present ? undefined : `${chain} is built in, and cannot be removed.`;
    return policy && `only a built-in chain has a policy. End ${chain} with a rule that jumps to ${policy} instead.`;
  },
  verify: true,
  touches: ['firewall'],
  async *plan({ chain, present, policy, ...table }, { host }) {
    const current = entryOf(await host.getFact(facts.iptables.IptablesChains, table), chain);
    if (policy && policy !== current) {
      yield asAdmin(sh`${iptables(table)} -P ${chain} ${policy}`, {
        label: `set the policy of ${chain} to ${policy}`,
        changes: settingChanges(chain, { policy }, { policy: current ?? undefined }),
        effects: [],
        wayBack: () => ({ undo: sh`${ADMIN_PATH} ${iptables(table)} -P ${chain} ${current ?? 'ACCEPT'}` }),
      });
    } else if (present !== (current !== undefined)) {
      const label = `${present ? 'add' : 'remove'} chain ${chain}`;
      const tool = iptables(table);
      const undo = sh`${ADMIN_PATH} if ${tool} -S ${chain} >/dev/null 2>&1; then ${present ? sh`${tool} -X ${chain}` : sh`:`}
else ${present ? sh`:` : sh`${tool} -N ${chain}`}; fi`;
      yield asAdmin(sh`${tool} ${present ? '-N' : '-X'} ${chain}`, { label, effects: [], wayBack: () => ({ undo }) });
    } else host.noop(`chain ${chain} ${present ? 'exists' : 'does not exist'}`);
  },
});
