import { countPass } from '../limits/meter.ts';
import { Loop } from '../runtime/loop.ts';
import type { Scope } from '../runtime/scope.ts';
import { type NodeOf, nodesIn } from '../syntax/nodes.ts';
import { fail } from '../template-error.ts';
import { Stream } from '../values/sequences.ts';
import { iterate, truthy, type Value } from '../values/value.ts';
import { compileTarget } from './assignment.ts';
import { compileExpression } from './expressions.ts';
import { compileScoped, namesIn, uses } from './scoping.ts';
import { type Execute, locationOf, type Site } from './site.ts';

export function compileFor(node: NodeOf<'For'>, site: Site): Execute {
  if (namesIn(node).includes('loop')) fail('"loop" cannot be assigned inside a loop.', locationOf(node, site));
  const hasScopedBlock = [...nodesIn(node.body)].some((inner) => inner.typename === 'Block' && inner.scoped);
  const definesLoop = node.recursive || hasScopedBlock || uses(node.body, 'loop');
  const items = compileExpression(node.items, site);
  const body = compileScoped(node.body, namesIn(node.target), site, { inLoop: true });
  const assign = compileTarget(node.target, body.site);
  const cond = node.cond && compileExpression(node.cond, body.site);
  const otherwise = node.otherwise && compileScoped(node.otherwise, [], site);

  function* accepted(outer: Scope, source: Iterable<Value>, test: (scope: Scope) => Value): Iterable<Value> {
    for (const item of source) {
      const scope = outer.inner();
      assign(scope, item);
      if (truthy(test(scope))) yield item;
      else countPass();
    }
  }

  function run(outer: Scope, source: Value, depth: number): ReturnType<Execute> {
    const recurse = (children: Value): string => outer.context.render.capture(() => run(outer, children, depth + 1));
    const loop = new Loop(
      cond ? new Stream(accepted(outer, iterate(source), cond)) : source,
      depth,
      node.recursive ? recurse : undefined,
    );
    // Jinja2 runs `else` unless some pass reached the end of the body.
    let completed = false;
    for (let item = loop.advance(); item !== undefined; item = loop.advance()) {
      const scope = outer.inner(body.frame);
      assign(scope, item);
      if (definesLoop) scope.set('loop', loop);
      const jump = body.execute(scope);
      if (jump === 'break') break;
      completed ||= !jump;
    }
    return completed ? undefined : otherwise?.execute(outer.inner(otherwise.frame));
  }

  return (scope) => run(scope, items(scope), 0);
}
