import type { Change, Term } from '@fig-deploy/core';
import type { PackageChange } from '@fig-deploy/facts';
import type { Verb, Wanted } from './manager.ts';

export function versionChange({ name, from, to = 'absent' }: PackageChange): Change {
  return { kind: 'attribute', subject: name, attribute: 'version', before: from, after: to };
}

/** What an approval covers: each package with its version. `options` stands for how the manager is run. */
export function termsOf(changes: readonly PackageChange[], options: string): Term[] {
  return changes.map(({ name, to }) => ({ text: to ? `install ${name} ${to}` : `remove ${name}`, detail: options }));
}

/** Words for what a command does to other packages than those named. Removals go first, since a label may be cut short. */
export function besides(changes: readonly PackageChange[], named: readonly Pick<Wanted, 'name'>[], verb: Verb): string {
  const others = changes.filter(
    ({ name, to }) => !named.some((item) => item.name === name) || (to === undefined) !== (verb === 'remove'),
  );
  const kinds = {
    removes: others.filter(({ to }) => !to),
    'changes the version of': others.filter(({ from, to }) => from && to),
    installs: others.filter(({ from, to }) => !from && to),
  };
  const parts = Object.entries(kinds).flatMap(([words, list]) =>
    list.length > 0 ? `${words} ${[...new Set(list.map(({ name }) => name))].join(', ')}` : [],
  );
  return parts.length > 0 ? `, which ${parts.join('; ')}` : '';
}
