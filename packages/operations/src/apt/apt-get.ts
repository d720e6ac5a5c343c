import { arg, type CommandResult, type ShellCommand, sh } from '@fig-deploy/core';

export const LOCK_TIMEOUT = {
  /** Seconds to wait while another process holds apt's or dpkg's lock. */
  lockTimeout: arg.seconds().default(300),
};

export const FORCE = {
  /** Go ahead with unauthenticated packages, downgrades and changes to held packages, which stay held. */
  force: arg.boolean().default(false),
};

export const FORCE_FLAGS = ['--allow-unauthenticated', '--allow-downgrades', '--allow-change-held-packages'];

/** Without it, apt takes an unknown name with a `.` or a `+` for a regular expression. */
export const EXACT_NAMES = ['-o', 'APT::Cmd::Pattern-Only=true'];

const KEEP_CONFIG = ['--force-confdef', '--force-confold'];

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/Could not get lock|Unable to acquire .* is another process/, 'Try again later, or raise `lockTimeout`.'],
  [/are you root\?|Permission denied/, 'Add `sudo: true`.'],
  [/held broken packages|Unable to satisfy dependencies|Unmet dependencies/, 'Name versions that go together.'],
  [/without --allow-downgrades/, 'Add `allowDowngrades: true`.'],
  [/without --allow-change-held-packages/, 'Release the hold with `apt-mark unhold`, or add `force: true`.'],
  [
    /Unable to locate package|has no installation candidate|Version .* was not found|Failed to fetch/,
    'Check the name and the version, or add `update: true` to refresh the package lists.',
  ],
];

/** An `apt-get` that changes packages: it asks nothing, keeps edited config files and waits for the lock. */
export function aptGet(words: readonly string[], lockTimeout: number): ShellCommand {
  const options = [`DPkg::Lock::Timeout=${Math.ceil(lockTimeout)}`, ...KEEP_CONFIG.map((f) => `Dpkg::Options::=${f}`)];
  // apt refuses to run while an interrupted dpkg's journal is left. If that dpkg is alive, ours fails and apt waits.
  return sh`
    export DEBIAN_FRONTEND=noninteractive APT_LISTCHANGES_FRONTEND=none APT_LISTBUGS_FRONTEND=none UCF_FORCE_CONFFOLD=1
    set -- /var/lib/dpkg/updates/[0-9]*
    [ ! -e "$1" ] || dpkg ${KEEP_CONFIG} --configure --pending
    LANGUAGE=en apt-get --yes --quiet ${options.flatMap((option) => ['-o', option])} ${EXACT_NAMES} ${words}`.with({
    explain: explainApt,
  });
}

export function explainApt({ stdout, stderr }: CommandResult): string | undefined {
  const errors = stderr.match(/^E: .*/gm)?.join('\n') ?? '';
  const advice = ADVICE.find(([pattern]) => pattern.test(errors))?.[1];
  const unmet = /^The following packages have unmet dependencies:\n( .*\n)+/m.exec(stdout)?.[0] ?? '';
  return advice && `${unmet}${errors}\n${advice}`;
}
