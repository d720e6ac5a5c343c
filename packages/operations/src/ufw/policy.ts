import { arg, operation } from '@fig-deploy/core';
import { readSettings, UFW_AREAS, ufw } from './command.ts';

const CHAINS = [
  ['incoming', 'INPUT'],
  ['outgoing', 'OUTPUT'],
  ['routed', 'FORWARD'],
] as const;
const WORDS: Readonly<Record<string, string>> = { ACCEPT: 'allow', DROP: 'deny', REJECT: 'reject' };

const verdict = arg.oneOf('allow', 'deny', 'reject').optional();

/**
 * Sets what ufw does with packets that no rule matches.
 *
 * @example
 * ufw.policy({ incoming: 'deny', outgoing: 'allow' });
 */
export const policy = operation({
  name: 'ufw.policy',
  args: {
    /** For connections to the host. */
    incoming: verdict,
    /** For connections from it. */
    outgoing: verdict,
    /** For packets that it forwards. */
    routed: verdict,
  },
  subject: () => undefined,
  check: (args) => (CHAINS.some(([way]) => args[way]) ? undefined : 'give `incoming`, `outgoing` or `routed`.'),
  verify: true,
  touches: UFW_AREAS,
  async *plan(args, { host }) {
    const { variables } = await readSettings(host);
    host.noop('the policies are as wanted');
    for (const [way, chain] of CHAINS) {
      const target = variables[`DEFAULT_${chain}_POLICY`];
      const [before, after] = [WORDS[target ?? ''] ?? target, args[way]];
      if (!after || after === before) continue;
      yield ufw(['default', after, way], {
        changes: [{ kind: 'attribute', subject: 'ufw', attribute: way, before, after }],
      });
    }
  },
});
