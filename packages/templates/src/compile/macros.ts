import { Macro } from '../runtime/macro.ts';
import type { NodeOf } from '../syntax/nodes.ts';
import { asText } from '../values/markup.ts';
import { Undefined } from '../values/undefined.ts';
import { call } from '../values/value.ts';
import { assignName } from './assignment.ts';
import { compileArguments, compileExpression } from './expressions.ts';
import { compileScoped, namesReadBy, uses } from './scoping.ts';
import type { Evaluate, Execute, Site } from './site.ts';

export function compileMacro(node: NodeOf<'Macro'>, site: Site): Execute {
  const [define, assign] = [compileDefinition(node.name, node, site), assignName(node.name, site)];
  return (scope) => void assign(scope, define(scope));
}

export function compileCaller(node: NodeOf<'Caller'>, site: Site): Execute {
  const define = compileDefinition('caller', node, site);
  const [target, evaluateArguments] = [
    compileExpression(node.call.target, site),
    compileArguments(node.call.args, site),
  ];
  return (scope): undefined => {
    const callee = target(scope);
    const [args, keywords] = evaluateArguments(scope);
    const text = asText(call(callee, args, new Map(keywords).set('caller', define(scope))));
    scope.context.render.write(text);
  };
}

function compileDefinition(name: string, node: NodeOf<'Macro' | 'Caller'>, site: Site): Evaluate {
  const parameters = node.parameters.map((parameter) => parameter.name);
  const extras = ['caller', 'varargs', 'kwargs'].filter(
    (extra) => !parameters.includes(extra) && uses(node.body, extra),
  );
  const body = compileScoped(node.body, [...parameters, ...extras, ...namesReadBy(node.parameters)], site, {
    yieldsToParent: false,
    inLoop: false,
  });
  const frame = { ...body.frame, unset: [...body.frame.unset, ...parameters] };
  const defaults = node.parameters.map(({ name: parameter, otherwise }): [string, Evaluate] => {
    const missing = new Undefined(() => `"${name}" was called without its argument "${parameter}".`);
    return [parameter, otherwise ? compileExpression(otherwise, body.site) : () => missing];
  });
  return (outer) =>
    new Macro({ name, parameters, extras }, (given) => {
      const scope = outer.inner(frame);
      for (const [parameter, value] of given) scope.set(parameter, value);
      for (const [parameter, otherwise] of defaults) if (!given.has(parameter)) scope.set(parameter, otherwise(scope));
      return scope.context.capture(() => body.execute(scope));
    });
}
