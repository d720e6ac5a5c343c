import { arg, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import {
  type CrontabEffect,
  CrontabText,
  defineListCrontab,
  encodeText,
  facts,
  ownerOption,
  UserAccount,
} from '@fig-deploy/facts';
import { accountName } from '../server/accounts/arguments.ts';
import { asAdmin } from '../server/admin-command.ts';
import { ensureJob, removeJob } from './edit.ts';
import { SCHEDULE, scheduleOf } from './schedule.ts';

const STALE = 75;
const text = arg
  .name()
  .transform((value) => value.trim())
  .check((value) => /^[^\n\r]+$/.test(value), 'must be one line of text');

/**
 * Adds, changes or removes a job in a user's crontab, and keeps every other line as it is.
 * A job is known by its `cronName`, also if pyinfra or Ansible gave it that name, and otherwise by its command.
 * Giving a name to the command of an unnamed job names that job.
 *
 * @example
 * crontab.crontab({ cronName: 'backup', command: 'backup --to /srv/$(date +%F)', minute: 30, hour: [2, 14] });
 * crontab.crontab({ cronName: 'backup', present: false });
 */
export const crontab = operation({
  name: 'crontab.crontab',
  args: {
    /**
     * The command, as you would type it in a shell: `%`, which cron takes for a line break, is escaped for you.
     * Variables are expanded when the job runs, so there is no `interpolateVariables`.
     */
    command: text.optional(),
    /** Whether the job should exist. */
    present: arg.boolean().default(true),
    /** Whose crontab; by default that of the user that commands run as. */
    user: accountName.optional(),
    /** A name by which the job is found when its command changes. Jobs that share a command each need one. */
    cronName: text.optional(),
    ...SCHEDULE,
  },
  subject: ({ cronName, command }) => cronName ?? command,
  check({ command, cronName, present, ...time }) {
    if (!command && (present || !cronName)) return present ? '`command` is required.' : 'Give `cronName` or `command`.';
    const hasFields = scheduleOf({ ...time, specialTime: undefined }) !== '* * * * *';
    return time.specialTime && hasFields ? 'Give either `specialTime` or the time fields, not both.' : undefined;
  },
  async *plan({ command: typed, present, user: given, cronName: name, ...time }, { host }) {
    const [self, account] = await Promise.all([
      host.getFact(facts.server.User),
      given && host.getFact(UserAccount, { user: given }),
    ]);
    const user = given === self ? undefined : given;
    const table = account === null ? null : await host.getFact(CrontabText, { user });
    if (!table) {
      const reason = account === null ? `user ${given} does not exist` : 'cron is not installed';
      if (!present) return host.noop(reason);
      throw new OperationError(`The job cannot be added: ${reason}. See to that in an earlier operation.`);
    }

    const command =
      table.flavour === 'busybox' ? typed : typed?.replace(/\\.|%/g, (found) => (found === '%' ? '\\%' : found));
    const after =
      present && command
        ? ensureJob(table.text, { name, command, schedule: scheduleOf(time) })
        : removeJob(table.text, { name, command });
    if (after === table.text) return host.noop(present ? 'the job exists' : 'the job does not exist');
    yield install(user, given ?? self, table.text, after);
  },
});

// The old text goes ahead of the new, for the host to check that nobody has edited the crontab since it was read.
function install(user: string | undefined, owner: string, before: string, after: string): ShellCommand {
  const old = before.endsWith('\n') ? before : `${before}\n`;
  const script = sh`${defineListCrontab(user)}
old=$(n=${old.split('\n').length - 1}; while [ $n -gt 0 ] && IFS= read -r line; do printf '%s\n' "$line"; n=$((n - 1)); done)
now=$(LC_ALL=C; export LC_ALL; list_crontab </dev/null) || exit
[ "$now" = "$old" ] || exit ${STALE}
crontab ${ownerOption(user)} -`;
  const effects: CrontabEffect[] = [{ kind: 'crontab', user, text: after }];
  return asAdmin(script, {
    label: `write the crontab of ${owner}`,
    input: encodeText(old + after),
    staleExitCode: STALE,
    changes: [{ kind: 'content', path: `crontab of ${owner}`, before: encodeText(before), after: encodeText(after) }],
    effects,
  });
}
