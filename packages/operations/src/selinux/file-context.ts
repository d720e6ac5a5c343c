import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { facts, pathWord, selinuxName } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';
import { settingChanges } from '../settings.ts';

/**
 * Sets the SELinux type of a file. A relabelling undoes that, unless `selinux.fileContextMapping` gives the same type.
 *
 * @example
 * selinux.fileContext({ path: '/srv/www', seType: 'httpd_sys_content_t' });
 * @sampleOnly No test host has SELinux.
 */
export const fileContext = operation({
  name: 'selinux.fileContext',
  args: {
    /** The file's path. A link is followed. */
    path: arg.name(),
    /** The type that it should have. */
    seType: selinuxName,
  },
  verify: true,
  touches: ['selinux'],
  async *plan({ path, seType }, { host }) {
    const current = await host.getFact(facts.selinux.FileContext, { path });
    if (!current) throw new OperationError(`${path} does not exist.`);
    if (current.type === seType) return host.noop(`${path} has the type ${seType}`);
    yield asAdmin(sh`chcon -t ${seType} ${pathWord(path)}`, {
      label: `set the type of ${path}`,
      changes: settingChanges(path, { type: seType }, current),
      effects: [],
      // The kernel takes a type's alias, and answers with the type.
      bestEffort: true,
    });
  },
});
