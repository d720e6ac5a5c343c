import type { CommandResult, ShellCommand, ShellOptions } from '@fig-deploy/core';
import type { FileEffect } from '@fig-deploy/facts';

/** The exit code by which a script says that the host is no longer as it was read. */
export const STALE = 75;

const SHOWN_LINES = 10;

export type StepOptions = Omit<ShellOptions, 'effects'> & {
  readonly label: string;
  readonly effects: readonly FileEffect[];
};

/** Makes a script one step of a file operation. No setting of the user's can turn its failure into a success. */
export function step(script: ShellCommand, options: StepOptions): ShellCommand {
  return script.with({
    successExitCodes: [0],
    continueOnError: false,
    shellExecutable: 'sh',
    getPty: false,
    staleExitCode: STALE,
    explain: (result) => explain(options.label, result),
    ...options,
  });
}

function explain(label: string, { exitCode, stderr }: CommandResult): string {
  const said = stderr.trim().split('\n').slice(-SHOWN_LINES).join('\n') || `exit code ${exitCode}`;
  const denied = /Permission denied|Operation not permitted|is not writable/.test(said) && !/validate/.test(said);
  return `Could not ${label}: ${said}${denied ? '\nIf that needs more rights, add `sudo: true`.' : ''}`;
}
