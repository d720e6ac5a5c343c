import type { ShellCommand } from '@fig-deploy/core';
import { withoutCredentials } from '@fig-deploy/facts';
import { REFUSED } from '../server/admin-command.ts';

const LINES = 12;

/** Names a package manager's command. Its last line of output is seldom the cause of a failure, so the error has more. */
export function labelled(command: ShellCommand, text: string, besides = ''): ShellCommand {
  const label = withoutCredentials(text);
  return command.with({
    label: label + besides,
    explain(result) {
      const said = (result.stderr.trim() || result.stdout.trim()).split('\n').slice(-LINES).join('\n');
      const advice = REFUSED.test(result.stderr) ? '\nIs `sudo: true` missing?' : '';
      return (
        command.options.explain?.(result) ?? `Could not ${label} (exit code ${result.exitCode}):\n${said}${advice}`
      );
    },
  });
}
