import { addDeploy, disconnectAll, type Fact, Inventory, type OperationResult, runOps, State } from 'fig-deploy';
import { expect } from 'vitest';
import type { TestHost } from '../support/index.ts';

/** `true` is a dry run. A `bound` run is held to its plan, as after a prompt, and must need no second question. */
type Mode = boolean | 'bound';

async function inState<T>(host: TestHost, mode: Mode, use: (state: State) => Promise<T>): Promise<T> {
  const unplanned: unknown[] = [];
  const confirm = async (_, differences) => unplanned.push(...differences) >= 0;
  const state = new State(new Inventory([host.docker]), {}, mode === 'bound' ? { confirm } : { dry: mode });
  try {
    const result = await use(state);
    expect(unplanned, 'what the plan did not show').toEqual([]);
    return result;
  } finally {
    await disconnectAll(state);
  }
}

/** Runs a deploy as root, in this process, and gives its operations' results. */
export function apply(host: TestHost, deploy: () => unknown, mode: Mode = false): Promise<readonly OperationResult[]> {
  return inState(host, mode, async (state) => {
    addDeploy(state, () => void deploy());
    return (await runOps(state)).hosts[0]?.operations ?? [];
  });
}

/** Runs a deploy of one operation. Its changes come as sorted lines, such as `app 1.0 -> 2.0`, with the run's warnings. */
export function outcome(host: TestHost, deploy: () => unknown, mode: Mode = false) {
  return inState(host, mode, async (state) => {
    const warnings: string[] = [];
    state.addCallbackHandler((event) => 'level' in event && event.level === 'warning' && warnings.push(event.text));
    addDeploy(state, () => void deploy());
    const last = (await runOps(state)).hosts[0]?.operations.at(-1);
    const { status, error, commands, changes } = last as OperationResult;
    const lines = changes.map((c) =>
      c.kind === 'attribute' ? `${c.subject} ${c.before ?? 'none'} -> ${c.after}` : c.kind,
    );
    return { status, error, commands, changes: lines.sort(), warnings: warnings.join('\n') };
  });
}

/** Asserts that the plan and the result both name exactly these changes, and that a second run has nothing to do. */
export async function changesExactly(host: TestHost, deploy: () => unknown, changes: string[]): Promise<void> {
  const expected = { status: 'changed', error: undefined, changes };
  expect(await outcome(host, deploy, true), 'the plan').toMatchObject(expected);
  expect(await outcome(host, deploy, 'bound'), 'the result').toMatchObject(expected);
  await unchanged(host, deploy);
}

/** Each operation's status, or its error if it failed. */
export async function statuses(host: TestHost, deploy: () => unknown, mode: Mode = false): Promise<string[]> {
  return (await apply(host, deploy, mode)).map(({ status, error, stderr }) => (error ? `${error}\n${stderr}` : status));
}

/** Asserts that every operation changes something the first time and nothing the second. */
export async function settles(host: TestHost, deploy: () => unknown): Promise<void> {
  expect(new Set(await statuses(host, deploy, 'bound')), 'the first run').toEqual(new Set(['changed']));
  await unchanged(host, deploy);
}

export async function unchanged(host: TestHost, deploy: () => unknown): Promise<void> {
  expect(new Set(await statuses(host, deploy)), 'a run with nothing to do').toEqual(new Set(['unchanged']));
}

export function factOf<Input, Value>(host: TestHost, fact: Fact<Input, Value>, args?: Input): Promise<Value> {
  return inState(host, true, (state) => state.inventory.getHost(host.docker).getFact(fact, args as never));
}
