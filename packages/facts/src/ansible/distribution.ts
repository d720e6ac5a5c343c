import { parseOsRelease } from '../server/os-release.ts';
import { type Facts, lacking, type Readings } from './readings.ts';

const NAMES =
  'distribution distribution_version distribution_major_version distribution_minor_version distribution_release os_family pkg_mgr';

// By the ID in /etc/os-release: Ansible's name for it, its family, and its package manager.
const KNOWN = new Map([
  ['debian', ['Debian', 'Debian', 'apt']],
  ['raspbian', ['Debian', 'Debian', 'apt']],
  ['ubuntu', ['Ubuntu', 'Debian', 'apt']],
  ['fedora', ['Fedora', 'RedHat', 'dnf']],
  ['rhel', ['RedHat', 'RedHat', 'dnf']],
  ['centos', ['CentOS', 'RedHat', 'dnf']],
  ['rocky', ['Rocky', 'RedHat', 'dnf']],
  ['almalinux', ['AlmaLinux', 'RedHat', 'dnf']],
  ['ol', ['OracleLinux', 'RedHat', 'dnf']],
  ['alpine', ['Alpine', 'Alpine', 'apk']],
  ['arch', ['Archlinux', 'Archlinux', 'pacman']],
]);
const OTHER_SYSTEMS = new Map([
  ['FreeBSD', { distribution: 'FreeBSD', os_family: 'FreeBSD' }],
  ['Darwin', { distribution: 'MacOSX', os_family: 'Darwin' }],
]);

/** Ansible has rules of its own for each distribution, so one that is not listed here has none of these facts. */
export function distributionFacts(readings: Readings): Facts {
  const release = parseOsRelease(readings.lines('/etc/os-release'));
  const system = readings.text('uname-s') ?? '';
  const [distribution, family, manager] = (system === 'Linux' && KNOWN.get(release.id ?? '')) || [];
  const unknown = lacking(NAMES, `Ansible's value for ${release.pretty_name ?? system} is not known.`);
  if (!distribution) return { ...unknown, ...OTHER_SYSTEMS.get(system) };
  const names = { distribution, os_family: family, pkg_mgr: manager };
  const version = versionOf(release, readings);
  const [major = ''] = version?.split('.') ?? [];
  if (version === undefined) return { ...unknown, ...names };
  if (family === 'RedHat' && Number(major) < 8) names.pkg_mgr = 'yum';
  if (family === 'RedHat' && readings.has('/run/ostree-booted')) names.pkg_mgr = 'atomic_container';
  return {
    ...names,
    distribution_version: version,
    distribution_major_version: major,
    distribution_minor_version:
      distribution === 'Debian' ? /\d+\.(\d+)/.exec(readings.text('/etc/debian_version') ?? '')?.[1] : undefined,
    distribution_release: codenameOf(release, readings) ?? 'NA',
  };
}

function versionOf({ id, version_id: version }: Record<string, string>, readings: Readings): string | undefined {
  if (id === 'alpine') return readings.text('/etc/alpine-release');
  if (id === 'centos') return /release (\d+(\.\d+)?)/.exec(readings.text('/etc/redhat-release') ?? '')?.[1];
  // Ansible gives Debian's point release only if the host's Python has a `distro` module that knows it.
  if (id === 'debian' && version) return JSON.parse(readings.text('python') ?? '[]')[5] ?? version;
  return id === 'arch' ? undefined : version;
}

function codenameOf(release: Record<string, string>, readings: Readings): string | undefined {
  const redHat = readings.text('/etc/redhat-release') ?? '';
  if (release.id === 'centos' && redHat.includes('Stream')) return 'Stream';
  const bracketed = (text = ''): string | undefined => /\((\D+)\)/.exec(text)?.[1];
  return (
    release.version_codename ??
    release.ubuntu_codename ??
    bracketed(release.version) ??
    (release.id === 'ol' ? undefined : bracketed(redHat))
  );
}
