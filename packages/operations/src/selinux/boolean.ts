import { arg, operation, sh } from '@fig-deploy/core';
import { facts, SEBootBooleans, selinuxName } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { asAdmin } from '../server/admin-command.ts';

/**
 * Sets an SELinux boolean.
 *
 * @example
 * selinux.boolean({ boolName: 'httpd_can_network_connect', value: true, persistent: true });
 * @sampleOnly No test host has SELinux.
 */
export const boolean = operation({
  name: 'selinux.boolean',
  args: {
    /** The boolean's name. */
    boolName: selinuxName,
    /** The value that it should have. */
    value: arg.union(
      arg.oneOf('on', 'off'),
      arg.boolean().transform((on) => (on ? 'on' : 'off')),
    ),
    /** Keep the value over a reboot. Without `semanage` on the host, only the present value can be compared. */
    persistent: arg.boolean().default(false),
  },
  subject: ({ boolName }) => boolName,
  verify: true,
  touches: ['selinux'],
  async *plan({ boolName, value, persistent }, { host, state }) {
    const [now, atBoot] = await Promise.all([
      host.getFact(facts.selinux.SEBoolean, { boolean: boolName }),
      persistent ? host.getFact(SEBootBooleans) : undefined,
    ]);
    if (now === value && atBoot && !atBoot[boolName])
      state.warn(`${boolName} is ${value}, but only \`semanage\` can tell whether it is so after a reboot.`, host);
    if (now === value && (atBoot?.[boolName] ?? value) === value) return host.noop(`${boolName} is ${value}`);
    yield asAdmin(sh`setsebool ${[...flags({ '-P': persistent }), boolName, value]}`, {
      label: `turn ${boolName} ${value}`,
      effects: [],
    });
  },
});
