import { type ShellCommand, sh } from '@fig-deploy/core';

const SAME = 'Nothing changed.';

/** Runs a command that decides for itself, and counts it as a change only if `listing` prints something else afterwards. */
export function watched(command: ShellCommand, listing: ShellCommand): ShellCommand {
  return sh`
    listing() { (${listing}) 2>/dev/null | sort | cksum; }
    before=$(listing)
    (${command}) || exit
    [ "$before" != "$(listing)" ] || echo ${SAME}`.with({
    ...command.options,
    changedWhen: ({ stdout }) => !stdout.trimEnd().endsWith(SAME),
  });
}
