import type { Settings } from '../model/arguments/global.ts';
import type { CallCommand, Work } from '../model/commands/command.ts';
import type { ShellCommand } from '../model/commands/shell.ts';

export function continuesOnError(work: Work, settings: Settings): boolean {
  return (work.kind === 'shell' ? work.options.continueOnError : undefined) ?? settings.continueOnError ?? false;
}

/** Shell commands share a request, unless the controller has to judge one, or open a file for one, in between. */
export function inRequests(works: readonly Work[], settings: Settings): (ShellCommand[] | CallCommand)[] {
  const batches: (ShellCommand[] | CallCommand)[] = [];
  let open: ShellCommand[] | undefined;
  for (const work of works) {
    if (work.kind === 'call') {
      batches.push(work);
      open = undefined;
      continue;
    }
    const { output, failedWhen } = work.options;
    if (!open || output) {
      open = [];
      batches.push(open);
    }
    open.push(work);
    if (output || failedWhen || continuesOnError(work, settings)) open = undefined;
  }
  return batches;
}
