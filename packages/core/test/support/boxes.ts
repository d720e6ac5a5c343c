import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connector, spawnPipe } from '@fig-deploy/connectors';
import { addDeploy, arg, ConnectionError, fact, Inventory, operation, runOps, State, sh } from '@fig-deploy/core';
import { onTestFinished } from 'vitest';

// A box is a real shell on this machine, with a scratch folder as its home and working directory.
connector({
  name: 'box',
  connect({ target, data }) {
    if (target.startsWith('dead')) throw new ConnectionError('no route');
    const home = join(data.root, target);
    const env = { HOME: home, XDG_STATE_HOME: undefined, BOX: target, LOG: join(data.root, 'log') };
    return { open: (command) => spawnPipe(['sh', '-c', 'cd && exec "$@"', 'sh', ...command], { env }) };
  },
});

export const Content = fact({
  name: 'test.Content',
  args: { path: arg.name() },
  command: ({ path }) => sh`[ ! -e ${path} ] || { printf =; cat ${path}; }`,
  process: (_lines, { stdout }) => (stdout.length > 0 ? stdout.toString().slice(1) : undefined),
  async predict({ path }, { effects, host }) {
    return effects.findLast((effect) => effect.path === path)?.text ?? host.getFact(Content, { path });
  },
});

export const write = operation({
  name: 'test.write',
  args: { path: arg.name(), text: arg.string().default('x') },
  async *plan({ path, text }, { host }) {
    if ((await host.getFact(Content, { path })) === text) return host.noop('already written');
    yield sh`printf %s ${text} >${path}`.with({ effects: [{ kind: 'write', path, text }] });
  },
});

export const shell = operation({
  name: 'test.shell',
  idempotent: false,
  args: { commands: arg.list(arg.command()) },
  *plan({ commands }) {
    yield* commands;
  },
});

/** Appends `<box>:<word>` to the log that all boxes share. */
export function log(word, globals = {}) {
  return shell({ name: word, commands: sh`echo "$BOX:"${word} >>"$LOG"`, ...globals });
}

export function boxes(...names) {
  const root = mkdtempSync(join(tmpdir(), 'fig-boxes-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const name of names) mkdirSync(join(root, name));
  const read = (...path) => (existsSync(join(root, ...path)) ? readFileSync(join(root, ...path), 'utf8') : undefined);

  function state({ config = {}, groups, data, ...options } = {}) {
    const inventory = new Inventory({ hosts: names.map((name) => `@box/${name}`), groups, data: { root, ...data } });
    return new State(inventory, { HISTORY: false, ...config }, options);
  }

  async function run(deploy, { args, ...options } = {}) {
    const running = state(options);
    const events = [];
    running.addCallbackHandler((event) => events.push(event));
    addDeploy(running, deploy, { args });
    const report = await runOps(running);
    const statuses = (at = 0) => report.hosts[at].operations.map(({ status }) => status);
    const messages = events.filter(({ type }) => type === 'message').map(({ text }) => text);
    return { ...report, state: running, events, messages, statuses, operations: report.hosts[0]?.operations };
  }

  return {
    root,
    path: (...path) => join(root, ...path),
    read,
    remove: (...path) => rmSync(join(root, ...path)),
    state,
    run,
    log: () => read('log')?.trim().split('\n') ?? [],
  };
}

export const is = (host, name) => host.name === `@box/${name}`;
