import { arg, type ShellCommand, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

export const JAIL = {
  /** The name or ID of a jail to act in. */
  jail: arg.name().optional(),
};

/** `pkg`, `service` and `sysrc` all take a jail in the same way. */
export function inJail(program: string, jail: string | undefined): ShellCommand {
  return sh`${ADMIN_PATH} ${program} ${jail === undefined ? [] : ['-j', jail]}`;
}

/** Where rc's variables are kept. A jail's may be anywhere. */
export function rcFiles(jail: string | undefined): string[] {
  return jail === undefined
    ? ['/etc/rc.conf', '/etc/rc.conf.local', '/etc/rc.conf.d', '/usr/local/etc/rc.conf.d']
    : ['/'];
}
