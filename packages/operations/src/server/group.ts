import { arg, OperationError, operation } from '@fig-deploy/core';
import { type AccountEffect, AccountPolicy, AccountTools, GroupAccount } from '@fig-deploy/facts';
import { accountId, accountName } from './accounts/arguments.ts';
import { toolsFor } from './accounts/tools.ts';
import { asAdmin } from './admin-command.ts';

/**
 * Adds or removes a group. A group that a directory service such as LDAP holds counts as present.
 *
 * @example
 * server.group({ group: 'app', system: true });
 * @sampleOnly The commands for BusyBox's `addgroup` and FreeBSD's `pw`, which no test host has.
 */
export const group = operation({
  name: 'server.group',
  args: {
    /** The group's name. */
    group: accountName,
    /** Whether the group should exist. */
    present: arg.boolean().default(true),
    /** Give a new group a gid from the range for system groups. An existing group outside it is a warning. */
    system: arg.boolean().default(false),
    /** The group's number. An existing group is renumbered; its files keep the old number. */
    gid: accountId.optional(),
  },
  subject: ({ group }) => group,
  verify: true,
  touches: ['accounts'],
  async *plan({ group: name, present, system, gid }, { host, state }) {
    const [current, tool, { firstGid }] = await Promise.all([
      host.getFact(GroupAccount, { group: name }),
      host.getFact(AccountTools),
      host.getFact(AccountPolicy),
    ]);
    if (
      present &&
      system &&
      gid === undefined &&
      (current ? (current.gid ?? 0) >= (firstGid ?? Infinity) : tool === 'pw')
    )
      state.warn(`\`system\` has no effect on the group ${name}. To choose its number, give \`gid\`.`, host);
    if (!present && !current) return host.noop(`group ${name} does not exist`);
    if (present && current && (gid === undefined || gid === current.gid)) return host.noop(`group ${name} exists`);
    if (current && !current.local)
      throw new OperationError(`Group ${name} comes from a directory service, not /etc/group. Change it there.`);

    const tools = toolsFor(tool);
    const effects: AccountEffect[] = [{ kind: 'group', name, after: present ? { name, gid, local: true } : null }];
    if (!present) yield asAdmin(tools.removeGroup(name), { label: `remove group ${name}`, effects });
    else if (!current) yield asAdmin(tools.addGroup(name, { gid, system }), { label: `add group ${name}`, effects });
    else if (gid !== undefined) {
      yield asAdmin(tools.setGid(name, gid), {
        label: `renumber group ${name}`,
        changes: [
          { kind: 'attribute', subject: name, attribute: 'gid', before: current.gid?.toString(), after: `${gid}` },
        ],
        effects,
        // The files of the old gid lose their group's name.
        partialEffects: true,
        touches: ['/'],
      });
    }
  },
});
