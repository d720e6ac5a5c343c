import { type ShellCommand, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from './admin-path.ts';

/** Starts a fact's script that prints nothing, and so gives the default, unless an administrators' program is there. */
export function ifInstalled(program: string): ShellCommand {
  return sh`${ADMIN_PATH} command -v ${program} >/dev/null || exit 0;`;
}
