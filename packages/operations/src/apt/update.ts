import { arg, type Host, type OperationContext, operation, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import { APT_INCOMPLETE, APT_STAMP, facts, PACKAGE_LISTS } from '@fig-deploy/facts';
import { expectation, foreseen } from '../foreseen.ts';
import { refreshLists, warnOfSkipped } from '../packaging/lists.ts';
import { explainApt, LOCK_TIMEOUT } from './apt-get.ts';

export const CACHE_TIME = {
  /** Skip the refresh if the last one reached every source less than this many seconds ago, and they have not changed since. */
  cacheTime: arg.seconds().optional(),
};

/**
 * Refreshes apt's package lists. This never counts as a change, so it notifies no handler. A source that cannot be
 * reached is a warning, and the next run tries again whatever `cacheTime` says.
 *
 * @example
 * apt.update({ cacheTime: 3600 });
 */
export const update = operation({
  name: 'apt.update',
  args: { ...CACHE_TIME, ...LOCK_TIMEOUT },
  touches: PACKAGE_LISTS,
  // A refresh leaves nothing to compare.
  verify: false,
  subject: () => undefined,
  async *plan({ cacheTime, lockTimeout }, context) {
    const { host } = context;
    if (cacheTime && (await ageOfLists(host)) < cacheTime) return host.noop('the package lists are recent enough');
    yield aptUpdate(lockTimeout).with({
      failedWhen: (result) => result.exitCode !== 0 || warnOfSkipped(context, result, /^W: Failed to fetch .*/gm),
    });
  },
});

/** Refreshes lists that cannot be right before they are used. One broken source is no reason not to go on. */
export async function* refreshStaleLists(context: OperationContext, lockTimeout: number): Plan {
  if (Number.isFinite(await ageOfLists(context.host))) return;
  yield aptUpdate(lockTimeout).with({
    failedWhen: (result) => warnOfSkipped(context, result, /^(W: Failed to fetch|E:) .*/gm),
  });
}

/** Tells later operations in a preview that the lists will not match the sources. */
export async function* changingSources(plan: Plan): Plan {
  for await (const command of plan) {
    if (typeof command !== 'object' || command.kind !== 'shell' || command.options.changedWhen === false) yield command;
    else
      yield command.with({
        effects: command.options.effects && [...command.options.effects, expectation(['apt'], false)],
      });
  }
}

/** In seconds, and infinite for lists that cannot be right. */
async function ageOfLists(host: Host): Promise<number> {
  const [age, pending] = await Promise.all([host.getFact(facts.apt.AptListsAge), foreseen<boolean>(host)]);
  const refreshed = pending(['apt']);
  return refreshed ? 0 : refreshed === false || age === null ? Number.POSITIVE_INFINITY : age;
}

// DPkg::Lock::Timeout does not cover the lock on the lists, and apt succeeds when a source is down.
function aptUpdate(lockTimeout: number): ShellCommand {
  return refreshLists(
    'apt',
    sh`(
    left=${Math.ceil(lockTimeout)}
    { mkdir -p "$(dirname ${APT_INCOMPLETE})" && touch ${APT_INCOMPLETE}; } 2>/dev/null
    while :; do
      said=$(LC_ALL=C apt-get --quiet update 2>&1 >&3)
      code=$?
      case $said in *'Could not get lock'*) [ $((left -= 1)) -lt 0 ] || { sleep 1; continue; } ;; esac
      [ -z "$said" ] || printf '%s\n' "$said" >&2
      case $code$said in
        *'W: Failed to fetch'*) ;;
        0*) { touch ${APT_STAMP}; rm -f ${APT_INCOMPLETE}; } 2>/dev/null ;;
      esac
      exit $code
    done
  ) 3>&1`.with({ explain: explainApt }),
  );
}
