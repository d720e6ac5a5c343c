import { type Host, type ShellCommand, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { type PackageManager, specs } from '../packaging/manager.ts';
import { rpmManager } from '../rpm/manager.ts';

/** 102 and 103 ask for a reboot or a restart of zypper, and 106 says that a repository was skipped. */
export function zypper(words: readonly string[]): ShellCommand {
  return sh`
    ZYPP_LOCK_TIMEOUT=\${ZYPP_LOCK_TIMEOUT:-300} zypper --non-interactive ${words} ||
      { code=$?; case $code in 102 | 103 | 106) ;; *) exit $code ;; esac; }`;
}

export function zypperManager(
  host: Host,
  present: boolean,
  install = ['install'],
  remove = ['remove'],
): PackageManager {
  return {
    ...rpmManager(host, 'zypper', present, () => host.getFact(facts.zypper.ZypperUpdates)),
    install: (wanted) =>
      zypper([...install, ...(wanted.some(({ version }) => version) ? ['--oldpackage'] : []), '--', ...specs(wanted)]),
    remove: (wanted) => zypper([...remove, '--', ...specs(wanted)]),
  };
}
