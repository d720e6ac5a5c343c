import { type OperationContext, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import { facts, ZypperTrial } from '@fig-deploy/facts';
import { type PackageManager, specs, type Verb, type Wanted } from '../packaging/manager.ts';
import { type Declared, upgradeAll } from '../packaging/upgrade.ts';
import { rpmManager } from '../rpm/manager.ts';
import { ARCHITECTURE } from '../rpm/names.ts';

/** The options for one verb: zypper's own, which go before it, and the verb's. */
interface Options {
  readonly global?: readonly string[];
  readonly own?: readonly string[];
}

/** 102 and 103 ask for a reboot or a restart of zypper, and 106 says that a repository was skipped. */
export function zypper(words: readonly string[]): ShellCommand {
  return sh`
    ZYPP_LOCK_TIMEOUT=\${ZYPP_LOCK_TIMEOUT:-300} zypper --non-interactive ${words} ||
      { code=$?; case $code in 102 | 103 | 106) ;; *) exit $code ;; esac; }`;
}

export function zypperManager(
  { host }: OperationContext,
  present: boolean,
  { install = {}, remove = {}, file }: { install?: Options; remove?: Options; file?: string },
): PackageManager {
  function words(verb: Verb, wanted: readonly Wanted[], dry?: boolean): string[] {
    const { global = [], own = [] } = verb === 'remove' ? remove : install;
    const older = verb !== 'remove' && wanted.some(({ version }) => version) ? ['--oldpackage'] : [];
    const targets = file && verb !== 'remove' ? [file] : specs(wanted).map(zypperName);
    // A simulation must not come to trust a key.
    const before = global.filter((word) => !dry || word !== '--gpg-auto-import-keys');
    return [
      ...before,
      verb === 'remove' ? verb : 'install',
      ...(dry ? ['--dry-run'] : []),
      ...own,
      ...older,
      '--',
      ...targets,
    ];
  }
  return {
    ...rpmManager(host, 'zypper', present, () => host.getFact(facts.zypper.ZypperUpdates)),
    unchecked: [...(install.global ?? []), ...(install.own ?? [])].some((word) =>
      /^(-[dDR]$|--(download-only|dry-run|root|installroot))/.test(word),
    ),
    simulate: (verb, wanted) => host.getFact(ZypperTrial, { words: words(verb, wanted, true) }),
    install: (wanted) => zypper(words('install', wanted)),
    remove: (wanted) => zypper(words('remove', wanted)),
  };
}

export function zypperUpdate(context: OperationContext, declared?: Declared): Plan {
  const { host } = context;
  // zypper cannot be told what to leave out, so then it is told what to take.
  let free: string[] = [];
  const targets = (kept: readonly Wanted[]): string[] => (kept.length > 0 ? free : []);
  return upgradeAll(
    context,
    {
      scope: 'zypper',
      async listed(kept) {
        const all = await host.getFact(facts.zypper.ZypperUpdates);
        const changes = all.filter((change) => !kept.some(({ name }) => name === change.name));
        free = changes.map(({ name }) => name);
        return changes;
      },
      simulate: (kept) => host.getFact(ZypperTrial, { words: ['update', '--dry-run', ...targets(kept)] }),
      command: (kept) => zypper(['update', ...targets(kept)]),
    },
    declared,
  );
}

/** zypper wants the architecture before the version. */
function zypperName(spec: string): string {
  const architecture = spec.includes('=') ? ARCHITECTURE.exec(spec)?.[0] : undefined;
  return architecture ? spec.replace(ARCHITECTURE, '').replace('=', `${architecture}=`) : spec;
}
