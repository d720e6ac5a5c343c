import { State, UsageError } from '@fig-deploy/core';
import { toData, toJson } from '../output/json.ts';
import { bold, columns, dim, indented } from '../output/text.ts';
import { EXIT } from '../run/exit-codes.ts';
import { openInventory, optionsOf } from '../run/setup.ts';
import { type Command, parse } from './command.ts';

export const debugInventory: Command = {
  name: 'debug-inventory',
  inventory: true,
  usage: '<inventory> debug-inventory',
  summary: "Show each host's groups and data, and where each value came from",
  groups: ['Choose hosts', 'Connection', 'Data and privilege', 'Run'],
  async run(invocation) {
    const { inventory: spec, words, flags } = parse(invocation);
    if (words.length > 0) throw new UsageError('debug-inventory takes no arguments. Choose hosts with --limit.');
    const inventory = await openInventory(spec, flags);
    const hosts = new State(inventory, {}, optionsOf(flags)).limitHosts.map(({ name, groups, data }) => ({
      name,
      groups,
      data: toData(data) as Record<string, unknown>,
      sources: inventory.dataSources(name),
    }));
    const lines = hosts.flatMap(({ name, groups, data, sources }) => [
      [bold(name), dim(`  ${groups.join(', ')}`)],
      ...indented(columns(Object.entries(data).map(([key, value]) => [key, toJson(value), dim(sources[key])])), 2),
    ]);
    if (flags.json) invocation.screen.document({ hosts });
    else invocation.screen.print('stdout', lines);
    return EXIT.success;
  },
};
