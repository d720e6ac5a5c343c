import { findConnector, parseHostName } from '@fig-deploy/core';
import { onTestFinished } from 'vitest';
import { registerBuiltInConnectors } from '../src/index.ts';

export const LOGIN = { method: 'login' };
export const SUDO = { method: 'sudo', login: false, preserveEnv: false };

/** What the engine gives the hosts of one run. Everything opened through it is closed when the test ends. */
export function newRun({ answer = () => undefined } = {}) {
  registerBuiltInConnectors();
  const values = new Map();
  const disposals = [];
  const connections = [];
  const run = { questions: [], messages: [], warnings: [] };
  onTestFinished(async () => {
    await Promise.all(connections.map((connection) => connection.close('failed')));
    for (const dispose of disposals) await dispose();
  });

  run.connect = async (name, data = {}, overrides = {}) => {
    const connection = await findConnector(name).connect({
      name,
      target: parseHostName(name).target,
      data,
      connectTimeout: 20,
      identity: LOGIN,
      async ask(question) {
        run.questions.push(question);
        return answer(question);
      },
      shared(key, create, dispose) {
        if (!values.has(key)) {
          values.set(key, create());
          disposals.push(() => dispose?.(values.get(key)));
        }
        return values.get(key);
      },
      inform: (message) => run.messages.push(message),
      warn: (message) => run.warnings.push(message),
      ...overrides,
    });
    connections.push(connection);
    connection.sh = async (script, options) => readable((await connection.run([command(script, options)]))[0]);
    connection.all = async (...commands) => (await connection.run(commands)).map(readable);
    return connection;
  };
  return run;
}

export function connect(name, data, overrides) {
  return newRun().connect(name, data, overrides);
}

export function command(script, options = {}) {
  return { script, identity: LOGIN, maxOutput: 1 << 22, ...options };
}

function readable(result) {
  if (result.status === 'broken') return { ...result, message: result.error.message };
  return { ...result, out: result.stdout?.toString(), err: result.stderr?.toString() };
}
