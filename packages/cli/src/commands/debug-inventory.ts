import { dirname } from 'node:path';
import { type Data, type Host, type Inventory, MASK, State, toError, UsageError } from '@fig-deploy/core';
import { isEncryptedSource, isFolder, statOf } from '@fig-deploy/inventory';
import { loadConfig } from '../load/config.ts';
import { toData, toJson } from '../output/json.ts';
import { bold, columns, dim, indented, red, type Text } from '../output/text.ts';
import { EXIT } from '../run/exit-codes.ts';
import { openInventory, optionsOf } from '../run/setup.ts';
import { type Command, parse } from './command.ts';

interface Description {
  readonly name: string;
  readonly groups: readonly string[];
  readonly data: Data;
  readonly sources: Readonly<Record<string, string>>;
  /** Why a key has no value. */
  readonly errors: Readonly<Record<string, string>>;
}

export const debugInventory: Command = {
  name: 'debug-inventory',
  inventory: true,
  usage: '<inventory> debug-inventory [deploy.ts]...',
  summary: "Show each host's groups and data, and where each value came from",
  details: 'It connects to no host. Name a deploy to include the group_data and host_data beside it.',
  groups: ['Choose hosts', 'Connection', 'Data and privilege', 'Run'],
  async run(invocation) {
    const { screen } = invocation;
    const { inventory: spec, words, flags } = parse(invocation);
    const missing = words.find((word) => !statOf(word));
    if (missing !== undefined) throw new UsageError(`There is no deploy ${missing}. Choose hosts with --limit.`);
    const folders = words.map((word) => (isFolder(word) ? word : dirname(word)));
    // For the inventory sources that it may register.
    await loadConfig(flags.config, ['.', ...folders.slice(0, 1)]);
    const inventory = await openInventory(screen, spec, flags, folders);
    const hosts = new State(inventory, {}, optionsOf(flags)).limitHosts.map((host) => describe(host, inventory));
    if (flags.json) screen.document({ hosts });
    else screen.print('stdout', hosts.flatMap(hostLines));
    return EXIT.success;
  },
};

function describe(host: Host, inventory: Inventory): Description {
  const sources = inventory.dataSources(host.name);
  const data = new Map<string, unknown>();
  const errors = new Map<string, string>();
  for (const [key, source] of Object.entries(sources)) {
    try {
      const value = host.data[key];
      // Whole, since booleans, short numbers and nested keys are not masked by value.
      data.set(key, isEncryptedSource(source) ? MASK : toData(value));
    } catch (error) {
      errors.set(key, toError(error).message);
    }
  }
  return {
    name: host.name,
    groups: host.groups,
    data: Object.fromEntries(data),
    sources,
    errors: Object.fromEntries(errors),
  };
}

function hostLines({ name, groups, data, sources, errors }: Description): Text[] {
  const rows = Object.keys(sources)
    .sort()
    .map((key) => (Object.hasOwn(errors, key) ? [key, red(errors[key])] : [key, toJson(data[key]), dim(sources[key])]));
  return [[bold(name), dim(`  ${groups.join(', ')}`)], ...indented(columns(rows), 2)];
}
