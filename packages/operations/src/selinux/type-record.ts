import { arg, type Host, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';
import { selinuxName } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';
import { settingChanges } from '../settings.ts';

/** The type that a port or a path expression should have. */
export const TYPE_RECORD = {
  /** The SELinux type. It is needed unless `present` is `false`. */
  seType: selinuxName.optional(),
  /** `false` removes what was set on this host, so that the policy's own type applies again. */
  present: arg.boolean().default(true),
};

type Wanted = OutputOf<typeof TYPE_RECORD>;

interface TypeRecord {
  readonly kind: 'port' | 'fcontext';
  /** The words by which semanage finds the record. */
  readonly key: readonly string[];
  readonly subject: string;
  /** Its type; when it is to be removed, only one that was set on this host. */
  readonly type: string | undefined;
}

export function checkType({ present, seType }: Wanted): string | undefined {
  return present && !seType ? 'give `seType`, or `present: false`.' : undefined;
}

export function* ensureType(host: Host, record: TypeRecord, { present, seType }: Wanted): Generator<ShellCommand> {
  const { kind, key, subject, type } = record;
  const wanted = present ? seType : undefined;
  if (type === wanted) return host.noop(`${subject} has ${wanted ? `the type ${wanted}` : 'no type set on this host'}`);
  const action = wanted ? [type === undefined ? '--add' : '--modify', '--type', wanted] : '--delete';
  yield asAdmin(sh`semanage ${kind} ${action} ${key}`, {
    label: `${wanted ? 'set' : 'remove'} the type of ${subject}`,
    changes: settingChanges(subject, { type: wanted ?? 'not set' }, { type }),
    effects: [],
  });
}
