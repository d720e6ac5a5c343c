import { type Host, OperationError, type ShellCommand, type ShellOptions, sh, type WayBack } from '@fig-deploy/core';
import { ADMIN_PATH, UFW_FILES, UfwSettings, type UfwSettingsValue } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';

export const UFW_AREAS = ['firewall', '/etc/ufw', '/etc/default/ufw'];

// The status to return to. Loading the rules takes seconds, so a way back does it once, when all the files are back.
const DUE = '/run/fig-deploy-ufw-status';

export async function readSettings(host: Host): Promise<UfwSettingsValue> {
  const settings = await host.getFact(UfwSettings);
  if (!settings) throw new OperationError('ufw is not installed.');
  return settings;
}

export function ufw(words: readonly string[], options: ShellOptions = {}): ShellCommand {
  return asAdmin(sh`ufw ${words}`, { label: `ufw ${words.join(' ')}`, wayBack: filesAsTheyAre, ...options });
}

// The opposite command would not bring back a rule's place, or the rule that it replaced.
function filesAsTheyAre(): WayBack {
  const each = (copy: (file: string, at: number) => ShellCommand): ShellCommand => sh.join(UFW_FILES.map(copy), ' && ');
  return {
    keep: sh`${ADMIN_PATH} ${each((file, at) => sh`cat ${file} >"$kept/${at}"`)} && LANGUAGE=C ufw status >"$kept/status"`,
    undo: sh`${each((file, at) => sh`cat "$kept/${at}" >${file}`)} && cat "$kept/status" >${DUE}`,
    // `enable` and `disable` also set what happens at boot, which has just been restored.
    again: sh`${ADMIN_PATH} [ -f ${DUE} ] || exit 0
boot=$(grep ^ENABLED= /etc/ufw/ufw.conf) && now=$(LANGUAGE=C ufw status) && was=$(cat ${DUE}) || exit
case $was in
  'Status: active'*) case $now in 'Status: active'*) ufw reload ;; *) ufw --force enable ;; esac ;;
  *) case $now in 'Status: active'*) ufw disable ;; esac ;;
esac && sed -i "s/^ENABLED=.*/$boot/" /etc/ufw/ufw.conf && rm ${DUE}`,
    areas: UFW_AREAS,
  };
}
