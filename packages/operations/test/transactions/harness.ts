import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { addDeploy, handler, Inventory, runOps, State, server, sh } from 'fig-deploy';
import { onTestFinished, vi } from 'vitest';
import { folder } from '../files/harness.ts';

/** A folder to work in, with a folder of state and a log of its own. Its hosts are all this machine. */
export function site(files = {}) {
  const at = folder(files);
  const aside = folder({ 'state/': '' });
  vi.stubEnv('XDG_STATE_HOME', aside('state'));
  onTestFinished(() => void vi.unstubAllEnvs());

  function start(deploy, { hosts = ['a'], config = {}, ...options } = {}) {
    const state = new State(
      new Inventory(hosts.map((name) => [name, { connect_to: '@local' }])),
      { HISTORY: false, ...config },
      options,
    );
    const warnings = [];
    state.addCallbackHandler({ message: ({ level, text }) => level === 'warning' && warnings.push(text) });
    addDeploy(state, deploy);
    return { state, done: runOps(state).then((report) => ({ ...report.hosts[0], report, warnings })) };
  }
  const note = (word) => sh`echo ${word} >>${aside('log')}`;

  return {
    at,
    aside,
    start,
    run: (deploy, options?) => start(deploy, options).done,
    note,
    /** A handler that logs what a file holds when it runs. */
    reader: (name, path) => handler(name, () => server.shell({ name, commands: sh`cat ${path} >>${aside('log')}` })),
    log: () => (existsSync(aside('log')) ? readFileSync(aside('log'), 'utf8').split('\n').filter(Boolean) : []),
    stored: () => readdirSync(aside('state'), { recursive: true }),
  };
}

export const failing = () => server.shell({ name: 'Fail', commands: 'exit 3', changedWhen: false });

export const namesWith = ({ operations }, field) => operations.filter((each) => each[field]).map(({ name }) => name);
