import { arg, OperationError, operation, type ShellCommand, sh, type Term } from '@fig-deploy/core';
import {
  type CrontabEffect,
  CrontabText,
  defineListCrontab,
  encodeText,
  facts,
  ownerOption,
  UserAccount,
} from '@fig-deploy/facts';
import { derivedFrom } from '../derived-secret.ts';
import { accountName } from '../server/accounts/arguments.ts';
import { asAdmin } from '../server/admin-command.ts';
import { schedulesBefore } from './declared.ts';
import { ensureJob, otherSchedules, removeJob } from './edit.ts';
import { escapeCommand, escapePercent, hasQuotedEscape } from './escape.ts';
import { SCHEDULE, scheduleOf } from './schedule.ts';

const STALE = 75;
const EVERY_MINUTE = '* * * * *';
const text = arg
  .name()
  .transform((value) => value.trim())
  .check((value) => /^[^\n\r]+$/.test(value), 'must be one line of text');

/**
 * Adds, changes or removes a job in a user's crontab, and keeps every other line as it is.
 * A job is known by its `cronName`, also if pyinfra or Ansible gave it that name, and otherwise by its command.
 * Giving a name to the command of an unnamed job names that job. One command may be declared on several schedules.
 *
 * @example
 * crontab.crontab({ cronName: 'backup', command: 'backup --to /srv/$(date +%F)', minute: 30, hour: [2, 14] });
 * crontab.crontab({ cronName: 'backup', present: false });
 */
export const crontab = operation({
  name: 'crontab.crontab',
  args: {
    /**
     * The command, as you would type it in a shell: `%` and `\`, which cron reads itself, are escaped for you.
     * Variables are expanded when the job runs, so there is no `interpolateVariables`.
     */
    command: text.optional(),
    /** Whether the job should exist. Without a name, `false` removes the command from the given schedule, or else from all. */
    present: arg.boolean().default(true),
    /** Whose crontab; by default that of the user that commands run as. */
    user: accountName.optional(),
    /** A name by which the job is found when its command changes. */
    cronName: text.optional(),
    ...SCHEDULE,
  },
  subject: ({ cronName, command }) => cronName ?? command,
  check({ command, cronName, present, ...time }) {
    if (!command && (present || !cronName)) return present ? '`command` is required.' : 'Give `cronName` or `command`.';
    const hasFields = scheduleOf({ ...time, specialTime: undefined }) !== EVERY_MINUTE;
    return time.specialTime && hasFields ? 'Give either `specialTime` or the time fields, not both.' : undefined;
  },
  verify: true,
  touches: ['cron'],
  async *plan({ command: typed, present, user: given, cronName: name, ...time }, { host, state }) {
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

    const owner = given ?? self;
    const schedule = scheduleOf(time);
    const [command, alias] = [escapeCommand, escapePercent].map(
      (spell) => typed && derivedFrom(typed, spell(typed, table.flavour)),
    );
    const job = { name, command, alias, schedule: present || schedule !== EVERY_MINUTE ? schedule : undefined };
    const taken = typed ? schedulesBefore({ host, state }, { owner, command: typed, schedule }) : [];
    const after =
      present && command ? ensureJob(table.text, { ...job, command, schedule }, taken) : removeJob(table.text, job);
    const isChange = after !== table.text;

    const others = otherSchedules(after, job, taken);
    if (others.length > 0 && (present ? isChange : !isChange))
      state.warn(
        `The crontab of ${owner} keeps a job that runs ${typed} at ${others.join(' and at ')}. To be rid of it, give that schedule with \`present: false\`.`,
        host,
      );
    if (!isChange) return host.noop(present ? 'the job exists' : 'the job does not exist');
    if (present && typed && table.flavour !== 'busybox' && hasQuotedEscape(typed))
      state.warn(
        `Between quotes, the \\% in ${typed} ${table.flavour === 'debian' ? 'keeps its backslash, as in a shell' : "loses its backslash to this host's cron"}. For a percent sign, write % alone.`,
        host,
      );
    yield install(user, owner, table.text, after).with({
      terms: () =>
        lineTerms(`${present ? 'set' : 'remove'} the cron job ${name ?? typed} of ${owner}`, table.text, after),
    });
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

// Only the lines that come or go are approved: the others are written back as they are.
function lineTerms(text: string, before: string, after: string): Term[] {
  const [old, fresh] = [before.split('\n'), after.split('\n')];
  const changed = [...fresh.filter((line) => !old.includes(line)), ...old.filter((line) => !fresh.includes(line))];
  return [{ text, detail: changed.join('\n') }];
}
