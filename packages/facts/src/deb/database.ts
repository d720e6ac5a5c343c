import { fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';

export interface DebEntry {
  /** As apt writes it: with `:arch` only for a foreign architecture. */
  name: string;
  version: string;
  /** `broken` is an installation or a removal that stopped half-way. */
  state: 'installed' | 'config-files' | 'broken';
  held: boolean;
  /** The virtual packages that it stands in for. */
  provides: string[];
}

export interface DebDatabaseValue {
  architecture: string;
  entries: DebEntry[];
}

const FORMAT = '${Package}\\t${Architecture}\\t${Version}\\t${Status}\\t${Provides}\\n';

const ROW =
  /^(?<name>\S+)\t(?<arch>\S*)\t(?<version>\S*)\t(?<selection>\S+) (?<flag>\S+) (?<state>\S+)\t(?<provides>.*)$/;

type Row = Record<'name' | 'arch' | 'version' | 'selection' | 'flag' | 'state' | 'provides', string>;

/** All that dpkg knows, in one read that every apt operation shares. */
export const DebDatabase = fact({
  name: 'deb.DebDatabase',
  dependsOn: SYSTEM_PACKAGES,
  requiresCommand: 'dpkg-query',
  command: () => sh`dpkg-query --show --showformat=${FORMAT}`,
  default: (): DebDatabaseValue => ({ architecture: '', entries: [] }),
  process(lines): DebDatabaseValue {
    const rows = rowsOf<Row>(lines, ROW);
    const architecture = rows.find(({ name }) => name === 'dpkg')?.arch;
    if (!architecture) throw new Error('it does not list dpkg itself, whose architecture is that of the host');
    const entries = rows.flatMap(({ name, arch, version, selection, flag, state, provides }): DebEntry[] => {
      if (state === 'not-installed') return [];
      return [
        {
          name: debName(`${name}:${arch}`, architecture),
          version,
          state: stateOf(flag, state),
          held: selection === 'hold',
          provides: provides ? provides.split(', ').map((item) => item.replace(/ .*/, '')) : [],
        },
      ];
    });
    return { architecture, entries };
  },
});

/** Drops an architecture that goes without saying on this host. */
export function debName(qualified: string, native: string): string {
  const [name = '', arch] = qualified.split(':');
  return arch && ![native, 'all', 'native', 'any'].includes(arch) ? qualified : name;
}

function stateOf(flag: string, state: string): DebEntry['state'] {
  if (flag !== 'ok') return 'broken';
  if (state === 'installed' || state === 'triggers-pending' || state === 'triggers-awaited') return 'installed';
  return state === 'config-files' ? state : 'broken';
}
