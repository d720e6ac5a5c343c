import { arg, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { APT_STAMP, aptListsAge, facts } from '@fig-deploy/facts';
import { listsWillChange, refreshLists } from '../packaging/lists.ts';
import { explainApt, LOCK_TIMEOUT } from './apt-get.ts';

export const CACHE_TIME = {
  /** Skip the refresh if the last one was less than this many seconds ago and the sources have not changed since. */
  cacheTime: arg.seconds().optional(),
};

/**
 * Refreshes apt's package lists. This never counts as a change, so it notifies no handler.
 *
 * @example
 * apt.update({ cacheTime: 3600 });
 */
export const update = operation({
  name: 'apt.update',
  args: { ...CACHE_TIME, ...LOCK_TIMEOUT },
  subject: () => undefined,
  async *plan({ cacheTime, lockTimeout }, { host }) {
    if (cacheTime) {
      const [age, pending] = await Promise.all([host.getFact(facts.apt.AptListsAge), listsWillChange(host, 'apt')]);
      if (pending || (age !== null && age < cacheTime)) return host.noop('the package lists are recent enough');
    }
    yield refreshLists('apt', aptUpdate(lockTimeout));
  },
});

/** Refreshes lists that cannot be right before an install. One broken source is no reason not to try the install. */
export function withLists(install: ShellCommand, lockTimeout: number): ShellCommand {
  return sh`[ -n "$(${aptListsAge()})" ] || ${aptUpdate(lockTimeout)}
    ${install}`.with(install.options);
}

// DPkg::Lock::Timeout does not cover the lock on the lists.
function aptUpdate(lockTimeout: number): ShellCommand {
  return sh`(
    left=${Math.ceil(lockTimeout)}
    while :; do
      said=$(LC_ALL=C apt-get --quiet -o ${`APT::Update::Post-Invoke-Success::=touch ${APT_STAMP} || true`} update 2>&1 >&3)
      code=$?
      case $said in *'Could not get lock'*) [ $((left -= 1)) -lt 0 ] || { sleep 1; continue; } ;; esac
      [ -z "$said" ] || printf '%s\n' "$said" >&2
      exit $code
    done
  ) 3>&1`.with({ explain: explainApt });
}
