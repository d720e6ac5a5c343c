import { type ShellCommand, type ShellOptions, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '@fig-deploy/facts';

/** How programs say that they need root. */
export const REFUSED =
  /(permission|access) denied|EACCES|not permitted|write permissions|superuser|(are|be|only) root|(root|insufficient) privileges|authentication required/i;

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
