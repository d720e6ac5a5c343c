import { addDeploy, disconnectAll, type Fact, Inventory, type OperationResult, runOps, State } from 'fig-deploy';
import { expect } from 'vitest';
import type { TestHost } from '../support/index.ts';

async function inState<T>(host: TestHost, dry: boolean, use: (state: State) => Promise<T>): Promise<T> {
  const state = new State(new Inventory([host.docker]), {}, { dry });
  try {
    return await use(state);
  } finally {
    await disconnectAll(state);
  }
}

/** Runs a deploy as root, in this process, and gives its operations' results. */
export function apply(host: TestHost, deploy: () => unknown, dry = false): Promise<readonly OperationResult[]> {
  return inState(host, dry, async (state) => {
    addDeploy(state, () => void deploy());
    return (await runOps(state)).hosts[0]?.operations ?? [];
  });
}

/** Each operation's status, or its error if it failed. */
export async function statuses(host: TestHost, deploy: () => unknown, dry = false): Promise<string[]> {
  return (await apply(host, deploy, dry)).map(({ status, error, stderr }) => (error ? `${error}\n${stderr}` : status));
}

/** Asserts that every operation changes something the first time and nothing the second. */
export async function settles(host: TestHost, deploy: () => unknown): Promise<void> {
  expect(new Set(await statuses(host, deploy)), 'the first run').toEqual(new Set(['changed']));
  await unchanged(host, deploy);
}

export async function unchanged(host: TestHost, deploy: () => unknown): Promise<void> {
  expect(new Set(await statuses(host, deploy)), 'a run with nothing to do').toEqual(new Set(['unchanged']));
}

export function factOf<Input, Value>(host: TestHost, fact: Fact<Input, Value>, args?: Input): Promise<Value> {
  return inState(host, true, (state) => state.inventory.getHost(host.docker).getFact(fact, args as never));
}
