import type { OperationContext, ShellCommand } from '@fig-deploy/core';
import { KeepsModes } from '@fig-deploy/facts';

/**
 * In the check, an owner or mode that has not taken is a warning: a user may have two names, and a file system may ignore
 * modes. This makes a wrong mode a failure where the file system is known to keep them.
 */
export async function* insistOnModes<Result>(
  { host, checking }: OperationContext,
  steps: Iterator<ShellCommand, Result>,
): AsyncGenerator<ShellCommand, Result, undefined> {
  for (let next = steps.next(); ; next = steps.next()) {
    if (next.done) return next.value;
    const changes = checking ? (next.value.options.changes ?? []) : [];
    const [path] = changes.flatMap((change) =>
      change.kind === 'attribute' && change.attribute === 'mode' ? change.subject : [],
    );
    const insists = path !== undefined && (await host.getFact(KeepsModes, { path }));
    yield insists ? next.value.with({ bestEffort: false }) : next.value;
  }
}
