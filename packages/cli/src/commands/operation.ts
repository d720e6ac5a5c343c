import { existsSync } from 'node:fs';
import { addOp, GLOBAL_ARGUMENTS } from '@fig-deploy/core';
import { readAssignments } from '../arguments/assignments.ts';
import { section } from '../arguments/help.ts';
import { argumentDefinitions, isReference, OPERATIONS } from '../load/catalogue.ts';
import { loadConfig } from '../load/config.ts';
import { bold } from '../output/text.ts';
import { deployJob } from '../run/deploy-job.ts';
import { EXIT } from '../run/exit-codes.ts';
import { runSession } from '../run/session.ts';
import { openInventory } from '../run/setup.ts';
import { type Command, HOST_GROUPS, parse } from './command.ts';

export const operation: Command = {
  name: 'operation',
  inventory: true,
  usage: '<inventory> <module.operation> [key=value]...',
  summary: 'Apply one operation, such as files.directory path=/srv/app',
  groups: ['Preview and confirm', 'Locking', ...HOST_GROUPS],
  ownHelp: true,
  matches: (word) => isReference(word) && !existsSync(word),
  complete: async ([name = '']) =>
    Object.keys((await OPERATIONS.builtIn()).get(name)?.args ?? {}).map((key) => `${key}=`),
  async run(invocation) {
    const { screen } = invocation;
    const { inventory, words, tail, flags } = parse(invocation);
    const [name = '', ...assignments] = [...words, ...tail];
    const chosen = await OPERATIONS.find(name);
    if (flags.help) {
      const usage = [bold('Usage:'), ` fig-deploy <inventory> ${name} [key=value]...`];
      screen.print('stdout', [
        usage,
        ...section('Arguments', argumentDefinitions(chosen.args), screen.width('stdout')),
      ]);
      return EXIT.success;
    }
    const args = readAssignments(name, assignments, { ...GLOBAL_ARGUMENTS, ...chosen.args });
    const job = deployJob(screen, flags, (state) => addOp(state, chosen, args), true);
    const config = await loadConfig(flags.config);
    return runSession(
      invocation,
      { inventory: await openInventory(invocation.screen, inventory, flags), config, flags, label: name },
      job,
    );
  },
};
