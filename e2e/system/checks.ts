import { addDeploy, disconnectAll, Inventory, runOps, State } from 'fig-deploy';
import { expect } from 'vitest';
import { apply, statuses, unchanged } from '../packages/apply.ts';
import type { TestHost } from '../support/index.ts';

export { apply, factOf, statuses, unchanged } from '../packages/apply.ts';

/** Asserts that the preview and the first run agree that every operation changes something, and that a second run does not. */
export async function foreseen(host: TestHost, deploy: () => unknown): Promise<void> {
  const preview = await statuses(host, deploy, true);
  expect(new Set(preview), 'the preview').toEqual(new Set(['changed']));
  expect(await statuses(host, deploy), 'the first run').toEqual(preview);
  await unchanged(host, deploy);
}

/** The error of the operation that fails. */
export async function failure(host: TestHost, deploy: () => unknown): Promise<string | undefined> {
  return (await apply(host, deploy)).find(({ status }) => status === 'failed')?.error;
}

/** Runs a deploy that must not fail, as root or with the given host data, and gives its warnings, one a line. */
export async function warnings(host: TestHost, deploy: () => unknown, data?: object): Promise<string> {
  const state = new State(new Inventory([data ? ['host', { ...data }] : host.docker]));
  const said: string[] = [];
  state.addCallbackHandler((event) => 'level' in event && event.level === 'warning' && said.push(event.text));
  try {
    addDeploy(state, () => void deploy());
    const { hosts } = await runOps(state);
    expect(hosts.flatMap(({ operations }) => operations.flatMap(({ error }) => error ?? []))).toEqual([]);
    return said.join('\n');
  } finally {
    await disconnectAll(state);
  }
}

/** Puts a wrapper in front of programs that appends their arguments to /tmp/argv, as a process list would show them. */
export async function recordArguments(host: TestHost, programs: string[]): Promise<void> {
  await host.sh(`install -m 666 /dev/null /tmp/argv
for name in ${programs.join(' ')}; do
  printf '#!/bin/sh\\necho "$0 $*" >>/tmp/argv\\nexec %s "$@"\\n' "$(command -v $name)" >/tmp/wrapper
  install /tmp/wrapper /usr/local/sbin/$name
done`);
}
