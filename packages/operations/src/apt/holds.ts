import { type ShellCommand, sh } from '@fig-deploy/core';
import type { DebDatabaseValue } from '@fig-deploy/facts';

/** dpkg forgets the hold on a package that apt is allowed to change. This puts it back on those that are still there. */
export function keepingHolds(command: ShellCommand, { entries }: DebDatabaseValue): ShellCommand {
  const held = entries.filter((entry) => entry.held).map(({ name }) => name);
  if (held.length === 0) return command;
  return sh`${command}
    code=$?
    for name in ${held}; do
      case $(dpkg-query --show --showformat='\${db:Status-Abbrev}' -- "$name" 2>/dev/null) in
        i[!nc]*) apt-mark hold -- "$name" || code=$? ;;
      esac
    done
    exit $code`.with(command.options);
}
