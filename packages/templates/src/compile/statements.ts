import { checkpoint } from '../limits/meter.ts';
import { handsOn } from '../runtime/dialect.ts';
import { isScrap, keepLastLineSecret } from '../secrets.ts';
import type { Body, NodeOf, Statement } from '../syntax/nodes.ts';
import { fail, locate } from '../template-error.ts';
import { asText } from '../values/markup.ts';
import { str } from '../values/print.ts';
import { truthy, type Value } from '../values/value.ts';
import { compileTarget } from './assignment.ts';
import { compileBlock, compileExtends, compileImport, compileInclude } from './composition.ts';
import { compileAll, compileApplication, compileExpression } from './expressions.ts';
import { compileFor } from './for-loop.ts';
import { compileCaller, compileMacro } from './macros.ts';
import { compileScoped, namesIn } from './scoping.ts';
import { type Execute, locationOf, type Site } from './site.ts';

export function compileBody(body: Body, site: Site): Execute {
  const steps = body.children.map((node) => ({
    execute: compileStatement(node, site),
    location: locationOf(node, site),
  }));
  return (scope) => {
    for (const { execute, location } of steps) {
      try {
        checkpoint();
        const jump = execute(scope);
        if (jump) return jump;
      } catch (error) {
        throw locate(error, location);
      }
    }
    return undefined;
  };
}

function compileStatement(node: Statement, site: Site): Execute {
  switch (node.typename) {
    case 'Output':
      return compileOutput(node, site);
    case 'Do': {
      const value = compileExpression(node.value, site);
      return (scope) => void value(scope);
    }
    case 'If': {
      const branch = { ...site, conditional: true };
      const [cond, body] = [compileExpression(node.cond, branch), compileBody(node.body, branch)];
      const otherwise = node.otherwise && compileBody(node.otherwise, branch);
      return (scope) => (truthy(cond(scope)) ? body(scope) : otherwise?.(scope));
    }
    case 'Jump':
      return site.inLoop ? () => node.jump : fail(`"${node.jump}" must be inside a loop.`, locationOf(node, site));
    case 'Set': {
      const [assign, value] = [compileTarget(node.target, site), compileExpression(node.value, site)];
      return (scope) => void assign(scope, value(scope));
    }
    case 'Capture':
      return compileCapture(node, site);
    case 'With':
      return compileWith(node, site);
    case 'For':
      return compileFor(node, site);
    case 'Macro':
      return compileMacro(node, site);
    case 'Caller':
      return compileCaller(node, site);
    case 'Block':
      return compileBlock(node, site);
    case 'Extends':
      return compileExtends(node, site);
    case 'Include':
      return compileInclude(node, site);
    case 'Import':
    case 'FromImport':
      return compileImport(node, site);
  }
}

function compileOutput(node: NodeOf<'Output'>, site: Site): Execute {
  const value = compileExpression(node.children[0], site);
  const direct = handsOn(node.children[0]);
  const isLiteral = node.children[0].typename === 'TemplateData';
  return (scope): undefined => {
    const { parent, render } = scope.context;
    if (parent && site.yieldsToParent) return;
    const made = value(scope);
    const text = str(render.dialect && !isLiteral ? render.dialect.finalize(made) : made);
    render.write(text, direct && render.dialect?.isVerbatim(made));
    if (!isLiteral && isScrap(text)) keepLastLineSecret(render.output);
  };
}

/** `{% set x %}` and `{% filter %}`. */
function compileCapture(node: NodeOf<'Capture'>, site: Site): Execute {
  const assign = node.target && compileTarget(node.target, site);
  const body = compileScoped(node.body, [], site, assign ? { yieldsToParent: false } : {});
  const filters = node.filters.map((filter) => compileApplication('filter', filter, body.site));
  return (outer) => {
    const { render } = outer.context;
    const scope = outer.inner(body.frame);
    let jump: ReturnType<Execute>;
    const text = outer.context.capture(() => {
      jump = body.execute(scope);
    });
    if (jump) return jump;
    const value = filters.reduce<Value>((input, apply) => apply(input, scope), text);
    if (assign) assign(outer, value);
    else render.write(asText(value));
    return undefined;
  };
}

function compileWith(node: NodeOf<'With'>, site: Site): Execute {
  const values = compileAll(node.values, site);
  const body = compileScoped(node.body, namesIn(node.targets), site);
  const targets = node.targets.map((target) => compileTarget(target, body.site));
  return (outer) => {
    const scope = outer.inner(body.frame);
    for (const [index, value] of values(outer).entries()) targets[index]?.(scope, value);
    return body.execute(scope);
  };
}
