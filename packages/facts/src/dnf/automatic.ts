import { fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { notUnderstood, rowsOf } from '../packaging/listing.ts';

export interface DnfAutomaticValue {
  /** The word after `dnf mark` that makes a package wanted. */
  verb: 'install' | 'user';
  names: string[];
}

// As libdnf finds a reason: that of the package's last finished step, leaving out the versions that were replaced.
const QUERY = `select name from (
  select name, reason, max(trans_item.id) from trans_item join rpm using (item_id)
  where state = 1 and action not in (3, 5, 7, 10) group by name, arch
) where reason in (1, 3, 4)`;

const PYTHON = `import sqlite3, sys
for row in sqlite3.connect("file:" + sys.argv[1] + "?mode=ro", uri=True).execute(sys.argv[2]).fetchall(): print(row[0])`;

const RECORD = /^"?(?<name>[^\s"]+)\.\w+"? *= *\{ *reason *= *"(?<reason>[^"]+)" *\}$/;

/** The packages that dnf keeps only while another needs them. Starting dnf takes a second, so its records are read. */
export const DnfAutomatic = fact({
  name: 'dnf.DnfAutomatic',
  dependsOn: SYSTEM_PACKAGES,
  command: () => sh`
    five=/usr/lib/sysimage/libdnf5/packages.toml four=/var/lib/dnf/history.sqlite
    case $(readlink -f /usr/bin/dnf) in *dnf5) four= ;; esac
    if [ -f "$four" ]; then
      echo dnf4
      python=$(command -v /usr/libexec/platform-python || echo /usr/bin/python3)
      "$python" -ISc ${PYTHON} "$four" ${QUERY} 2>/dev/null ||
        dnf -q --disablerepo='*' repoquery --installed --qf '%{name} %{reason}' | sed -nE 's/ (.*dependency|clean)$//p'
    elif [ -f "$five" ]; then
      echo dnf5; cat "$five"
    fi`,
  default: (): DnfAutomaticValue => ({ verb: 'install', names: [] }),
  process([kind = '', ...lines]): DnfAutomaticValue {
    if (kind === 'dnf4')
      return { verb: 'install', names: rowsOf<{ name: string }>(lines, /^(?<name>\S+)$/).map(({ name }) => name) };
    if (kind !== 'dnf5') throw notUnderstood(kind);
    const records = rowsOf<{ name: string; reason: string }>(
      lines,
      RECORD,
      /^version *=|^\[packages\]|^packages *= *\{ *\}/,
    );
    return {
      verb: 'user',
      names: records.filter(({ reason }) => /dependency|clean/i.test(reason)).map(({ name }) => name),
    };
  },
});
