import { fact, sh } from '@fig-deploy/core';
import { unitAreas } from './areas.ts';
import { SYSTEMD_MANAGER, systemctl, unitName } from './systemctl.ts';

/** What enabling a unit does: whether it is linked itself, and which units `Also=` names. */
export const InstallSection = fact({
  name: 'systemd.InstallSection',
  args: { unit: unitName, ...SYSTEMD_MANAGER },
  dependsOn: unitAreas,
  // `cat` needs a systemd that is running.
  command: ({
    unit,
    ...manager
  }) => sh`text=$(${systemctl(manager)} cat -- ${unit}) && [ "$text" ] && exec printf '%s\n' "$text"
for name in ${[unit, unit.replace(/@.*\./, '@.')]}; do for parent in /etc /run /usr/local/lib /usr/lib /lib; do
  [ ! -e "$parent/systemd/system/$name" ] || exec cat "$parent/systemd/system/$name"
done; done; exit 1`,
  process(_, { stdout, args: { unit } }): { linked: boolean; also: string[] } {
    const text = stdout
      .toString()
      .replace(/^\s*[#;].*\n/gm, '')
      .replaceAll('\\\n', ' ');
    const stem = unit.slice(0, unit.lastIndexOf('.'));
    const [prefix = stem, instance = ''] = stem.split(/@(.*)/);
    const specifiers: Record<string, string> = { '%n': unit, '%N': stem, '%p': prefix, '%i': instance };
    return {
      linked: /^\s*(WantedBy|RequiredBy|UpheldBy)\s*=\s*\S/m.test(text),
      also: [...text.matchAll(/^\s*Also\s*=(.*)/gm)]
        .flatMap(([, names]) => names?.match(/\S+/g) ?? [])
        .map((name) => name.replace(/%./g, (specifier) => specifiers[specifier] ?? specifier)),
    };
  },
});
