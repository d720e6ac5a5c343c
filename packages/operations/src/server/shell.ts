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
    ...GUARDS,
  },
  subject: ({ commands }) => commands.join('; '),
  async *plan({ commands, ...guards }, { host }) {
    const reason = await reasonToSkip(host, guards);
    if (reason) return host.noop(reason);
    const { changedWhen, failedWhen } = guards;
    for (const command of commands) yield command.with({ changedWhen, failedWhen, ...command.options });
  },
});
