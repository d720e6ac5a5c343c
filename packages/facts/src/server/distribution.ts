import { fact } from '@fig-deploy/core';
import { OsRelease } from './os-release.ts';

export interface Distribution {
  /** A short name, such as `Debian`, `Ubuntu`, `Fedora` or `RedHat`. */
  readonly name: string;
  /** The `ID` of os-release, such as `debian` or `rhel`. */
  readonly id: string;
  /** The ids of the distributions that it derives from, nearest first. */
  readonly like: string[];
  /** Such as `24.04`; `null` for a rolling release. */
  readonly version: string | null;
  readonly major: number | null;
  readonly minor: number | null;
  /** Such as `bookworm`. */
  readonly codename: string | null;
}

const SHORT_NAMES = new Map([
  ['alpine', 'Alpine'],
  ['centos', 'CentOS'],
  ['debian', 'Debian'],
  ['fedora', 'Fedora'],
  ['opensuse', 'openSUSE'],
  ['rhel', 'RedHat'],
]);

/** Which distribution the host runs, or `null` if it has no os-release file. */
export const LinuxDistribution = fact({
  name: 'server.LinuxDistribution',
  async derive(_, { host }): Promise<Distribution | null> {
    const { id, name, id_like, version_id, version_codename } = await host.getFact(OsRelease);
    if (!id) return null;
    const [, major, minor] = /^(\d+)(?:\.(\d+))?/.exec(version_id ?? '') ?? [];
    return {
      name: SHORT_NAMES.get(id.replace(/-.*/, '')) ?? name ?? id,
      id,
      like: id_like?.match(/\S+/g) ?? [],
      version: version_id || null,
      major: major ? Number(major) : null,
      minor: minor ? Number(minor) : null,
      codename: version_codename || null,
    };
  },
});

/** The distribution's short name, such as `Debian`, `Ubuntu`, `Fedora` or `RedHat`, or `null` if it has no os-release file. */
export const LinuxName = fact({
  name: 'server.LinuxName',
  derive: async (_, { host }): Promise<string | null> => (await host.getFact(LinuxDistribution))?.name ?? null,
});
