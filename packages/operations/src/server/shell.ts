import { arg, operation } from '@fig-deploy/core';
import { GUARDS, reasonToSkip } from './guards.ts';

/**
 * Runs shell commands, each in a shell of its own, and stops at the first that fails.
 *
 * @example
 * server.shell({ commands: ['make install'], chdir: '/usr/src/app', creates: '/usr/local/bin/app' });
 * server.shell({ commands: 'app migrate', changedWhen: ({ stdout }) => stdout.includes('Applied') });
 */
export const shell = operation({
  name: 'server.shell',
  idempotent: 'It runs every time, unless `creates`, `removes` or `unless` says otherwise.',
  args: {
    /** The commands. Build one with `sh` to have values quoted. */
    commands: arg.list(arg.command()),
    /** In a transaction, the command that takes all of them back. It also runs if one failed or was cut short. */
    undo: arg.command().optional(),
    ...GUARDS,
  },
  subject: ({ commands }) => commands.join('; '),
  check: ({ commands, undo }) =>
    undo && commands.some(({ options }) => options.undo)
      ? 'give `undo` to the operation or to its commands, not both.'
      : undefined,
  async *plan({ commands, undo, ...guards }, { host }) {
    const reason = await reasonToSkip(host, guards);
    if (reason) return host.noop(reason);
    const { changedWhen, failedWhen } = guards;
    // One `undo` stands for all. It is stored with the first, and stays whatever that one reports.
    const covered = undo && commands.length > 1 ? { wayBack: () => ({}) } : {};
    for (const [at, command] of commands.entries())
      yield command.with({
        changedWhen,
        failedWhen,
        undo: at === 0 ? undo : undefined,
        ...covered,
        ...command.options,
      });
  },
});
