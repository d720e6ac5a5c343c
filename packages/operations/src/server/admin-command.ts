import { type ShellCommand, type ShellOptions, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '@fig-deploy/facts';

const REFUSED =
  /permission denied|not permitted|must be (root|superuser)|only root|access denied|authentication required/i;

/** A command that needs root, and perhaps a program in an `sbin` directory. */
export function asAdmin(command: ShellCommand, options: ShellOptions & { label: string }): ShellCommand {
  return sh`${ADMIN_PATH} ${command}`.with({
    explain: ({ stderr }) =>
      REFUSED.test(stderr)
        ? `Could not ${options.label}: ${stderr.trim()}\nThis needs root: is \`sudo: true\` missing?`
        : undefined,
    ...command.options,
    ...options,
  });
}
