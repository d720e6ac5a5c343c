import type { Change, Host, Plan, ShellCommand } from '@fig-deploy/core';
import type { PackageChange } from '@fig-deploy/facts';
import { labelled } from './labelled.ts';
import { reportUpToDate } from './lists.ts';

/** Runs a manager's command to upgrade everything, if that has anything to do. */
export async function* upgradeAll(
  host: Host,
  scope: string,
  pending: readonly PackageChange[],
  command: ShellCommand,
): Plan {
  if (pending.length === 0) return reportUpToDate(host, scope);
  yield labelled(command, `upgrade ${pending.length} ${pending.length === 1 ? 'package' : 'packages'}`).with({
    changes: pending.map(versionChange),
  });
}

export function versionChange({ name, from, to = 'absent' }: PackageChange): Change {
  return { kind: 'attribute', subject: name, attribute: 'version', before: from, after: to };
}
