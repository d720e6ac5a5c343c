import { addOp, operation, sh, UsageError } from '@fig-deploy/core';
import { FLAGS } from '../arguments/flags.ts';
import { loadConfig } from '../load/config.ts';
import { problemLines } from '../output/error.ts';
import { groupHosts } from '../output/grouping.ts';
import { hostList } from '../output/host-list.ts';
import { red } from '../output/text.ts';
import { deployJob } from '../run/deploy-job.ts';
import { type Job, runSession } from '../run/session.ts';
import { openInventory } from '../run/setup.ts';
import { type Command, HOST_GROUPS, parse } from './command.ts';

const execute = operation({
  name: 'exec',
  idempotent: false,
  subject: ({ script }: { script: string }) => script,
  *plan({ script }) {
    yield sh.raw(script).with({ explain: ({ exitCode }) => `The command exited with code ${exitCode}.` });
  },
});

export const exec: Command = {
  name: 'exec',
  inventory: true,
  usage: '<inventory> exec -- <command>',
  summary: "Run a command, and show each host's output as it comes",
  details:
    'One word after -- is a shell command line. Several words are a program and exactly those arguments. It does not ask first.',
  groups: ['Locking', ...HOST_GROUPS],
  flags: { dry: FLAGS.dry, yes: FLAGS.yes },
  async run(invocation) {
    const { screen, argv } = invocation;
    if (!argv.includes('--'))
      throw new UsageError('The command goes after --, as in "fig-deploy inventory.ts exec -- uptime".');
    const { inventory, words, tail, flags } = parse(invocation);
    if (words.length > 0) throw new UsageError(`"${words[0]}" stands before the --. The whole command goes after it.`);
    if (!tail[0]?.trim()) throw new UsageError('There is no command after the --.');
    const script = tail.length === 1 ? tail[0] : sh`${tail}`.script;

    const streaming: Job = {
      streams: true,
      start(state) {
        addOp(state, execute, { script });
        return {
          conclude({ hosts, stop }) {
            const errors = hosts.flatMap(({ name, operations: [result], status }) => {
              const error = status === 'skipped' ? 'The command was not run.' : result?.error;
              return error ? [[name, error] as const] : [];
            });
            const lines = groupHosts(errors).flatMap((group) =>
              problemLines({ message: `${hostList(group.hosts, 10)}: ${group.value}` }),
            );
            screen.print('stderr', stop ? [...lines, red(`${stop.message}.`)] : lines);
          },
        };
      },
    };
    const job = flags.dry ? deployJob(screen, flags, (state) => addOp(state, execute, { script })) : streaming;
    const config = await loadConfig(flags.config);
    return runSession(
      invocation,
      { inventory: await openInventory(invocation.screen, inventory, flags), config, flags, label: 'exec' },
      job,
    );
  },
};
