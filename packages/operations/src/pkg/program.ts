import { type ShellCommand, sh } from '@fig-deploy/core';
import { inJail, JAIL } from '@fig-deploy/facts';
import { operand } from '../packaging/arguments.ts';

export const PKG_PLACE = {
  ...JAIL,
  /** The only repository to use. */
  reponame: operand.optional(),
};

/** The variable also answers the question whether to install pkg itself. */
export function pkg(jail: string | undefined, words: readonly string[]): ShellCommand {
  return sh`export ASSUME_ALWAYS_YES=yes; ${inJail('pkg', jail)} ${words}`;
}

export function pkgScope(jail: string | undefined): string {
  return jail === undefined ? 'pkg' : `pkg -j ${jail}`;
}
