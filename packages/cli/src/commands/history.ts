import { addDeploy, type History, type Inventory, readHistory, UsageError } from '@fig-deploy/core';
import { loadConfig } from '../load/config.ts';
import { historyLines } from '../output/history.ts';
import { runSession } from '../run/session.ts';
import { openInventory } from '../run/setup.ts';
import { type Command, HOST_GROUPS, parse } from './command.ts';

const DEFAULT_COUNT = 20;

export const history: Command = {
  name: 'history',
  inventory: true,
  usage: '<inventory> history',
  summary: 'Show the latest runs that changed the hosts or failed on them',
  details: `--limit takes hosts, as everywhere, or the number of runs to show (${DEFAULT_COUNT}). Give it twice for both.`,
  groups: HOST_GROUPS,
  yieldsToDeploy: true,
  async run(invocation) {
    const { screen } = invocation;
    const { inventory: spec, words, tail, flags } = parse(invocation);
    const [extra] = [...words, ...tail];
    if (extra !== undefined) throw new UsageError(`history takes no "${extra}". To choose hosts, use --limit.`);
    const config = await loadConfig(flags.config);
    const inventory = await openInventory(screen, spec, flags);
    const { count, limit } = splitLimit(flags.limit, inventory);
    const histories = new Map<string, History>();
    return runSession(
      invocation,
      { inventory, config, flags: { ...flags, limit } },
      {
        options: { dry: true },
        start(state) {
          addDeploy(state, async ({ host }) => {
            const found = await readHistory(host, count);
            histories.set(host.name, found);
            for (const problem of found.problems) state.warn(problem, host);
          });
          return {
            conclude: ({ hosts }) =>
              screen.print(
                'stdout',
                historyLines(
                  hosts.flatMap(({ name }) => (histories.has(name) ? [[name, histories.get(name) as History]] : [])),
                  count,
                  flags.verbose > 0,
                ),
              ),
            fields: () => ({ dry: false }),
            hostFields: (host) => ({ history: histories.get(host)?.records }),
          };
        },
      },
    );
  },
};

/** A number is a count, unless a host or a group has that name. */
function splitLimit(given: readonly string[], inventory: Inventory): { count: number; limit: string[] } {
  const names = new Set(inventory.hosts.flatMap((host) => [host.name, ...host.groups]));
  const counts = given.filter((word) => /^\d+$/.test(word) && !names.has(word));
  const count = Number(counts[0] ?? DEFAULT_COUNT);
  if (counts.length > 1 || count < 1) throw new UsageError('--limit takes one number of runs, which is 1 or more.');
  return { count, limit: given.filter((word) => !counts.includes(word)) };
}
