import { Namespace } from '../runtime/globals.ts';
import type { Scope } from '../runtime/scope.ts';
import type { Target } from '../syntax/nodes.ts';
import { fail } from '../template-error.ts';
import { listOf, type Value } from '../values/value.ts';
import type { Site } from './site.ts';

export type Assign = (scope: Scope, value: Value) => void;

export function compileTarget(target: Target, site: Site): Assign {
  if (target.typename === 'Name') return assignName(target.name, site);
  if (target.typename === 'Member') {
    return (scope, value) => {
      const namespace = scope.get(target.namespace);
      if (!(namespace instanceof Namespace))
        fail(`"${target.namespace}" is not a namespace(), so its attributes cannot be set.`);
      namespace.members.set(target.name, value);
    };
  }
  const parts = target.targets.map((part) => compileTarget(part, site));
  return (scope, value) => {
    const items = listOf(value);
    if (items.length !== parts.length) fail(`Expected ${parts.length} values to unpack, not ${items.length}.`);
    for (const [index, assign] of parts.entries()) assign(scope, items[index] ?? null);
  };
}

export function assignName(name: string, site: Site, imported = false): Assign {
  if (!site.topLevel) return (scope, value) => scope.set(name, value);
  return (scope, value) => {
    scope.set(name, value);
    scope.context.publish(name, value, imported);
  };
}
