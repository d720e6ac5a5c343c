import type { Frame } from '../runtime/scope.ts';
import { type Body, nodesIn, type Statement } from '../syntax/nodes.ts';
import type { Execute, Site } from './site.ts';

export interface ScopedBody {
  site: Site;
  execute: Execute;
  frame: Frame;
}

/**
 * Compiles a body that has a scope of its own. As in Python, a name that a scope assigns before anything mentions it
 * is local from the start: a loop or macro that reads it too early finds it undefined.
 */
export function compileScoped(body: Body, mentioned: string[], outer: Site, changes: Partial<Site> = {}): ScopedBody {
  const inherited = changes.names ?? outer.names;
  const names = new Set([...inherited, ...mentioned]);
  const unset: string[] = [];
  const visit = (statements: Statement[], certain: boolean): void => {
    for (const statement of statements) {
      for (const name of namesReadBy(runsInPlace(statement))) names.add(name);
      for (const name of assignedBy(statement)) {
        if (certain && !names.has(name)) unset.push(name);
        names.add(name);
      }
      if (statement.typename === 'If')
        visit([...statement.body.children, ...(statement.otherwise?.children ?? [])], false);
    }
  };
  visit(body.children, true);
  const site = { ...outer, topLevel: false, conditional: false, ...changes, names };
  const own = new Set([...names].filter((name) => !inherited.has(name)));
  return { site, execute: site.compile(body, site), frame: { unset, own } };
}

export function namesIn(targets: unknown): string[] {
  return [...nodesIn(targets)].flatMap((node) => (node.typename === 'Name' ? [node.name] : []));
}

export function namesReadBy(part: unknown): string[] {
  return [...nodesIn(part)].flatMap((node) => {
    if (node.typename === 'Symbol') return [node.value];
    return node.typename === 'Member' ? [node.namespace] : [];
  });
}

/** Whether a body reads a special name, such as `caller`, before it assigns it. Blocks are bodies of their own. */
export function uses(body: Body, name: string): boolean {
  for (const node of nodesIn(body, ({ typename }) => typename !== 'Block')) {
    if (node.typename === 'Symbol' && node.value === name) return true;
    if (node.typename === 'Name' && node.name === name) return false;
  }
  return false;
}

/** The parts of a statement that run in the scope where it stands. */
function runsInPlace(statement: Statement): unknown {
  switch (statement.typename) {
    case 'If':
      return statement.cond;
    case 'For':
      return statement.items;
    case 'With':
      return statement.values;
    case 'Caller':
      return statement.call;
    case 'Capture':
      return statement.target ?? statement.filters;
    case 'Macro':
    case 'Block':
      return undefined;
    default:
      return statement;
  }
}

function assignedBy(statement: Statement): string[] {
  switch (statement.typename) {
    case 'Set':
    case 'Capture':
      return namesIn(statement.target);
    case 'Macro':
      return [statement.name];
    case 'Import':
      return [statement.alias];
    case 'FromImport':
      return statement.names.map(([, alias]) => alias);
    default:
      return [];
  }
}
