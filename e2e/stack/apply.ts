import { addDeploy, disconnectAll, Inventory, type OperationResult, runOps, State, task } from 'fig-deploy';
import { expect } from 'vitest';
import { unchanged } from '../packages/apply.ts';
import type { TestHost } from '../support/index.ts';

export { apply, factOf, statuses, unchanged } from '../packages/apply.ts';

/** Runs a deploy under an approval. It must not fail, nor need more than was approved. */
async function approved(
  host: TestHost,
  deploy: () => unknown,
): Promise<{ results: readonly OperationResult[]; warnings: string[] }> {
  const unapproved: unknown[] = [];
  const warnings: string[] = [];
  const confirm = async (_, differences) => unapproved.push(...differences) === 0;
  const state = new State(new Inventory([host.docker]), {}, { confirm });
  state.addCallbackHandler((event) => 'level' in event && event.level === 'warning' && warnings.push(event.text));
  addDeploy(state, () => void deploy());
  const results = (await runOps(state).finally(() => disconnectAll(state))).hosts[0]?.operations ?? [];
  expect(unapproved, 'what was not approved').toEqual([]);
  expect(results.flatMap(({ error }) => error ?? [])).toEqual([]);
  return { results, warnings };
}

/** Asserts that every operation changes something and can be checked the first time, and changes nothing the second. */
export async function settles(host: TestHost, deploy: () => unknown): Promise<void> {
  const { results, warnings } = await approved(host, deploy);
  expect(new Set(results.map(({ status }) => status)), 'the first run').toEqual(new Set(['changed']));
  expect(warnings.join('\n')).not.toContain('could not be checked');
  await unchanged(host, deploy);
}

/** Runs a deploy that must not fail, and gives its warnings, one a line. */
export async function warnings(host: TestHost, deploy: () => unknown): Promise<string> {
  return (await approved(host, deploy)).warnings.join('\n');
}

/** Runs a deploy, and gives the number of round trips that it took. */
async function requests(host: TestHost, deploy: () => unknown): Promise<number | undefined> {
  const state = new State(new Inventory([host.docker]));
  addDeploy(state, () => void deploy());
  const [report] = (await runOps(state).finally(() => disconnectAll(state))).hosts;
  expect(new Set(report?.operations.map(({ status }) => status))).toEqual(new Set(['changed']));
  return report?.requests;
}

/** Asserts that checking a deploy's changes takes no round trip. `deploy` must act on things of the name that it is given. */
export async function checksForFree(host: TestHost, deploy: (name: string) => unknown): Promise<void> {
  const unchecked = await requests(host, () => task('Unchecked', { verify: false }, () => void deploy('unchecked')));
  expect(await requests(host, () => deploy('checked'))).toBeLessThanOrEqual(unchecked as number);
}
