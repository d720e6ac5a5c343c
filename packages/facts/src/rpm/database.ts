import { fact, sh } from '@fig-deploy/core';

export interface RpmEntry {
  name: string;
  epoch: string;
  version: string;
  release: string;
  architecture: string;
}

// Checking every header's signature would take most of the time.
export const RPM_QUERY = [
  '--nodigest',
  '--nosignature',
  '--queryformat',
  '%{NAME} %{EPOCHNUM} %{VERSION} %{RELEASE} %{ARCH}\\n',
];

/** All installed rpm packages, in one read that dnf, yum and zypper operations share. */
export const RpmDatabase = fact({
  name: 'rpm.RpmDatabase',
  requiresCommand: 'rpm',
  command: () => sh`rpm -qa ${RPM_QUERY}`,
  default: () => [],
  process: parseRpmEntries,
});

export function parseRpmEntries(lines: readonly string[]): RpmEntry[] {
  return lines.flatMap((line) => {
    const [, name, epoch = '', version = '', release = '', architecture = ''] =
      /^(\S+) (\d+) (\S+) (\S+) (\S+)$/.exec(line) ?? [];
    return name && name !== 'gpg-pubkey' ? [{ name, epoch, version, release, architecture }] : [];
  });
}

/** `version-release`, after `epoch:` unless that is 0. */
export function rpmVersion({ epoch, version, release }: RpmEntry): string {
  return `${epoch === '0' ? '' : `${epoch}:`}${version}-${release}`;
}
