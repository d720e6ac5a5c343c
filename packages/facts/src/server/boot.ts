import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

/** Text that is different after each boot. */
export const BootId = fact({
  name: 'server.BootId',
  dependsOn: ['kernel/boot'],
  // The boot time is the last resort, since setting the clock shifts it.
  command: () => sh`${ADMIN_PATH} id=/proc/sys/kernel/random/boot_id
if [ -e $id ]; then exec cat $id; fi
for key in kern.bootsessionuuid kern.boot_id kern.boottime; do
  id=$(sysctl -n $key 2>/dev/null) && [ "$id" ] && { printf '%s\n' "$id"; exit; }
done
echo 'the host has no boot id' >&2; exit 1`,
  process: (lines): string => lines.join(' '),
});

/**
 * Whether updates are waiting for a reboot: by the flag file of Debian or SUSE, by `needs-restarting` in the Fedora
 * family, by `freebsd-version`, or because the running kernel's modules have been removed.
 *
 * @sampleOnly `needs-restarting` and `freebsd-version`, which are tested with stand-ins.
 */
export const RebootRequired = fact({
  name: 'server.RebootRequired',
  dependsOn: ['packages', 'kernel/boot', '/var/run/reboot-required', '/run/reboot-required', '/run/reboot-needed'],
  command: () => sh`if [ -e /var/run/reboot-required ] || [ -e /run/reboot-needed ]; then echo yes
elif command -v needs-restarting >/dev/null; then
  said=$(needs-restarting -r) || case $said in *'Reboot is required'*) echo yes ;; *) exit 1 ;; esac
elif command -v freebsd-version >/dev/null; then [ "$(freebsd-version -k)" = "$(uname -r)" ] || echo yes
else
  set -- /lib/modules/*/modules.dep
  [ ! -e "$1" ] || [ -d "/lib/modules/$(uname -r)" ] || echo yes
fi`,
  process: (lines): boolean => lines.length > 0,
});
