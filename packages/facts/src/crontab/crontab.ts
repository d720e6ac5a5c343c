import { arg, fact, type ShellCommand, sh } from '@fig-deploy/core';
import { decodeText, Lines } from '../files/internal.ts';
import { accountEffects } from '../server/account-effects.ts';
import { UserAccount } from '../server/accounts.ts';
import { User } from '../server/environment.ts';
import { type CronJob, parseJobs } from './jobs.ts';

/** What a cron makes of a command: BusyBox's nothing, Vixie's takes `\%` for `%`, and Debian's and FreeBSD's also `\\` for `\`. */
export type CronFlavour = 'busybox' | 'vixie' | 'debian';

interface Table {
  readonly text: string;
  readonly flavour: CronFlavour;
}

export interface CrontabEffect {
  readonly kind: 'crontab';
  readonly user?: string;
  readonly text: string;
}

const OWNER = {
  /** Whose crontab; by default that of the user that commands run as. */
  user: arg.name().optional(),
};

/** Only root may pass `-u`, even to name themselves, so `user` is left out for one's own crontab. */
export function ownerOption(user: string | undefined): string[] {
  return user === undefined ? [] : ['-u', user];
}

/** Defines `list_crontab`, which prints nothing for a user without a crontab and fails for any other trouble. */
export function defineListCrontab(user: string | undefined): ShellCommand {
  return sh`list_crontab() {
  { complaint=$(crontab ${ownerOption(user)} -l 2>&1 >&3); } 3>&1 && return
  case $complaint in *'no crontab for'* | *"can't open"*'No such file'*) ;; *) printf '%s\n' "$complaint" >&2; return 1 ;; esac
}`;
}

const Installed = fact({
  name: 'crontab.Installed',
  args: OWNER,
  command: ({ user }) => sh`program=$(command -v crontab) || exit 0
if [ "$program" = crontab ] || [ "$program" -ef /bin/busybox ] || [ "$program" -ef /bin/bbsuid ]; then echo busybox
elif [ -e /etc/debian_version ]; then
  case $(crontab -V 2>&1 </dev/null) in cronie* | *systemd-cron*) echo vixie ;; *) echo debian ;; esac
elif [ -e /bin/freebsd-version ] || [ -d /System/Library/LaunchDaemons ]; then echo debian
else echo vixie; fi
${defineListCrontab(user)}
list_crontab`,
  process: ([flavour], { stdout }): Table | null =>
    flavour ? { flavour: flavour as CronFlavour, text: decodeText(stdout.subarray(flavour.length + 1)) } : null,
});

/** A whole crontab, or `null` if cron is not installed. */
export const CrontabText = fact({
  name: 'crontab.CrontabText',
  args: OWNER,
  derive: (args, { host }): Promise<Table | null> => host.getFact(Installed, args),
  async predict({ user }, { host, effects }) {
    const isPending = accountEffects(effects).some(({ kind, name }) => kind === 'user' && name === user);
    const isNew = user !== undefined && isPending && !(await host.getFact(UserAccount, { user }));
    const table = await host.getFact(Installed, isNew ? {} : { user });
    const last = effects.findLast(
      (effect): effect is CrontabEffect => effect.kind === 'crontab' && (effect as CrontabEffect).user === user,
    );
    return table && { ...table, text: last?.text ?? (isNew ? '' : table.text) };
  },
  dependsOn: (_, table) => [
    'cron',
    '/var/spool/cron',
    '/etc/crontabs',
    ...(table ? [] : ['packages', 'accounts', '/']),
  ],
});

/** The jobs in a user's crontab, in order. Empty if there is none, or if cron is not installed. */
export const Crontab = fact({
  name: 'crontab.Crontab',
  args: OWNER,
  async derive({ user }, { host }): Promise<CronJob[]> {
    const isOwn = user === undefined || user === (await host.getFact(User));
    const table = await host.getFact(CrontabText, isOwn ? {} : { user });
    return parseJobs(new Lines(table?.text ?? '').texts);
  },
});
