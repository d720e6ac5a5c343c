import { arg, operation } from '@fig-deploy/core';
import { UfwActive } from '@fig-deploy/facts';
import { readSettings, UFW_AREAS, ufw } from './command.ts';

/**
 * Turns ufw on or off, at once and for every boot. Allow SSH before you turn it on.
 *
 * @example
 * ufw.state({ enabled: true });
 */
export const state = operation({
  name: 'ufw.state',
  args: {
    /** Whether the firewall is on. */
    enabled: arg.boolean(),
    /** How much it logs. Without this, that stays as it is. */
    logging: arg.oneOf('off', 'low', 'medium', 'high', 'full').optional(),
  },
  subject: ({ enabled }) => (enabled ? 'on' : 'off'),
  verify: true,
  touches: UFW_AREAS,
  async *plan({ enabled, logging }, { host }) {
    const [{ variables }, active] = await Promise.all([readSettings(host), host.getFact(UfwActive)]);
    const level = variables.LOGLEVEL;
    if (logging && logging !== level) {
      yield ufw(['logging', logging], {
        changes: [{ kind: 'attribute', subject: 'ufw', attribute: 'logging', before: level, after: logging }],
      });
    }
    const differing = Object.entries({ active, 'enabled at boot': variables.ENABLED === 'yes' }).filter(
      ([, value]) => value !== enabled,
    );
    if (differing.length === 0) return host.noop(`ufw is ${enabled ? 'on' : 'off'}`);
    yield ufw(enabled ? ['--force', 'enable'] : ['disable'], {
      changes: differing.map(([attribute, value]) => ({
        kind: 'attribute',
        subject: 'ufw',
        attribute,
        before: `${value}`,
        after: `${enabled}`,
      })),
    });
  },
});
