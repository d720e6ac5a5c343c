import { arg, operation } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { checkType, ensureType, TYPE_RECORD } from './type-record.ts';

/**
 * Maps a path expression to an SELinux type. Files that exist keep their type until `restorecon` is run on them.
 *
 * @example
 * selinux.fileContextMapping({ target: '/srv/www(/.*)?', seType: 'httpd_sys_content_t' });
 * @sampleOnly No test host has SELinux.
 */
export const fileContextMapping = operation({
  name: 'selinux.fileContextMapping',
  args: {
    /** The expression, in SELinux's own syntax. */
    target: arg.name().check((target) => target.startsWith('/'), 'must start with /'),
    ...TYPE_RECORD,
  },
  subject: ({ target }) => target,
  check: (args) => checkType(args),
  verify: true,
  touches: ['selinux'],
  async *plan({ target, ...wanted }, { host }) {
    const current = await host.getFact(facts.selinux.FileContextMapping, { target, local: !wanted.present });
    yield* ensureType(host, { kind: 'fcontext', key: [target], subject: target, type: current?.type }, wanted);
  },
});
