import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  type Data,
  type DeployScope,
  deferErrors,
  type Host,
  type Inventory,
  LateValue,
  layersOf,
  runningDeploy,
  toError,
  UsageError,
} from '@fig-deploy/core';
import type { JinjaOptions } from '@fig-deploy/templates';
import { type Evaluator, Session, Templates } from '@fig-deploy/templates/ansible';
import { statOf } from '../folders.ts';
import { controllerFor } from './controller.ts';
import { originOf } from './origin.ts';
import { Precedence } from './precedence.ts';

const compiled = new WeakMap<Inventory, Templates>();
const views = new WeakMap<object, Map<Host, Readonly<Data>>>();

interface Setup {
  readonly scope?: DeployScope;
  readonly folders?: readonly string[];
  readonly effects?: boolean;
  readonly plain?: boolean;
  readonly lenient?: boolean;
  readonly templates?: Templates;
  readonly jinja?: JinjaOptions;
}

function templatesFor(inventory: Inventory): Templates {
  const read = (path: string): string | undefined => (statOf(path)?.isFile() ? readFileSync(path, 'utf8') : undefined);
  const templates = compiled.get(inventory) ?? new Templates(read);
  compiled.set(inventory, templates);
  return templates;
}

/** Gives evaluators that share what they have worked out. */
function evaluators(inventory: Inventory, setup: Setup): (host: Host, data?: Readonly<Data>) => Evaluator {
  const { scope, effects = false, templates = templatesFor(inventory), jinja, lenient } = setup;
  const roles = scope?.ansible?.roles.flatMap((role) => [role, join(role, 'tasks')]) ?? [];
  const controller = controllerFor(
    originOf(inventory),
    setup.folders ?? [...roles, ...(scope?.directories ?? [])],
    effects,
  );
  const session = new Session({ templates, controller, jinja, keepsTypes: lenient });
  const precedence = new Precedence(inventory, setup);
  const known = new Map<Host, Evaluator>();
  return (host, data) => {
    const evaluator = known.get(host) ?? session.evaluatorOf(precedence.forTask(host, data));
    known.set(host, evaluator);
    return evaluator;
  };
}

/**
 * Works out an inventory's variables for `host.data`. Where Ansible's rules fail, such as for `{{ a + 1 }}` with an `a`
 * that they have made text, they are tried again with every expression keeping its type.
 */
function plainReader(inventory: Inventory, setup: Setup): (host: Host, key: string) => unknown {
  const [exact, lenient] = [false, true].map((lenient) => evaluators(inventory, { ...setup, plain: true, lenient }));
  return (host, key) => {
    try {
      return exact?.(host).plain(key);
    } catch (error) {
      try {
        return lenient?.(host).plain(key);
      } catch {
        throw unplaced(error);
      }
    }
  };
}

/** For an inventory that is being loaded. A value that needs a deploy or a host is left until it is read. */
export function atLoad(inventory: Inventory, folders: readonly string[]): (host: Host, key: string) => unknown {
  const read = plainReader(inventory, { folders: [...folders.toReversed(), '.'].map((folder) => resolve(folder)) });
  return (host, key) =>
    orLate(
      () => read(host, key),
      (scope) => plainReader(inventory, { scope, effects: true })(host, key),
    );
}

/** `host.data` inside a role or `ansibleVars`. */
export function dataInScope(host: Host, scope: DeployScope): Readonly<Data> {
  const known = views.get(scope.ansible ?? scope) ?? new Map<Host, Readonly<Data>>();
  views.set(scope.ansible ?? scope, known);
  const data = known.get(host) ?? viewOf(host, scope);
  known.set(host, data);
  return data;
}

function viewOf(host: Host, scope: DeployScope): Readonly<Data> {
  requireSupported(scope);
  // Our own connection keys are there too, unless a variable has their name.
  const data: Data = Object.assign({}, ...layersOf(host).layers.map((layer) => layer.data));
  const evaluator = evaluators(scope.state.inventory, { scope })(host);
  for (const key of evaluator.names()) {
    data[key] = orLate(
      () => evaluator.plain(key),
      () => variableOf(host, key, scope),
    );
    if (data[key] === undefined) delete data[key];
  }
  return Object.freeze(deferErrors(data));
}

export function variableOf(host: Host, key: string, scope: DeployScope): unknown {
  try {
    return evaluators(scope.state.inventory, { scope, effects: true })(host).plain(key);
  } catch (error) {
    throw unplaced(error);
  }
}

/** Text with expressions in it, as an argument of one of Ansible's tasks may have. */
export function textOf(source: string, scope: DeployScope): string {
  return evaluators(scope.state.inventory, { scope, effects: true })(scope.host).text(source);
}

/** Renders a template in Ansible's dialect, for the host whose deploy has called for it. */
export function renderTemplate(
  scope: DeployScope,
  { data, ...setup }: { data: Readonly<Data>; templates: Templates; jinja: JinjaOptions },
  ...template: Parameters<Evaluator['renderFile']>
): string {
  requireSupported(scope);
  return evaluators(scope.state.inventory, { ...setup, scope, effects: true })(scope.host, data).renderFile(
    ...template,
  );
}

function requireSupported({ state }: DeployScope): void {
  const { unsupported } = originOf(state.inventory, (warning) => state.warn(warning)).config;
  if (unsupported) throw new UsageError(unsupported);
}

function orLate(now: () => unknown, later: (scope: DeployScope) => unknown): unknown {
  try {
    return now();
  } catch (error) {
    const { message } = toError(error);
    return new LateValue(message, () => {
      const scope = runningDeploy();
      if (!scope) throw new UsageError(message);
      return later(scope);
    });
  }
}

// The message names the variable's file. The line that matters is the one that reads it.
function unplaced(error: unknown): UsageError {
  return new UsageError(toError(error).message, { cause: error });
}
