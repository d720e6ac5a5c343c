import { type ShellCommand, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '@fig-deploy/facts';

/** An `apk` that waits while another holds the lock. */
export function apk(words: readonly string[]): ShellCommand {
  return sh`${ADMIN_PATH} apk --wait 300 ${words}`;
}
