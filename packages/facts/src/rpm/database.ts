import { fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';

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

const NOT_FOUND = /^no package provides |^(package|file) .* is not (installed|owned by any package)$/;

/** All installed rpm packages, in one read that dnf, yum and zypper operations share. */
export const RpmDatabase = fact({
  name: 'rpm.RpmDatabase',
  dependsOn: SYSTEM_PACKAGES,
  requiresCommand: 'rpm',
  // rpm succeeds with an empty list when it cannot open its database.
  command: () => sh`{ said=$(rpm -qa ${RPM_QUERY} 2>&1 >&3); code=$?; } 3>&1
    [ -z "$said" ] || printf '%s\n' "$said" >&2
    case $said in *'error: cannot open Packages'*) exit 1 ;; *) exit $code ;; esac`,
  default: () => [],
  process: parseRpmEntries,
});

export function parseRpmEntries(lines: readonly string[]): RpmEntry[] {
  const row = /^(?<name>\S+) (?<epoch>\d+) (?<version>\S+) (?<release>\S+) (?<architecture>\S+)$/;
  return rowsOf<RpmEntry>(lines, row, NOT_FOUND).filter(({ name }) => name !== 'gpg-pubkey');
}

/** `version-release`, after `epoch:` unless that is 0. */
export function rpmVersion({ epoch, version, release }: RpmEntry): string {
  return `${epoch === '0' ? '' : `${epoch}:`}${version}-${release}`;
}
