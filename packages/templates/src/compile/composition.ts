import { blockReference } from '../runtime/block-reference.ts';
import { Context, NO_DATA, type Template } from '../runtime/context.ts';
import { Module } from '../runtime/module.ts';
import { Scope } from '../runtime/scope.ts';
import type { NodeOf } from '../syntax/nodes.ts';
import { fail } from '../template-error.ts';
import { asText, textOf } from '../values/markup.ts';
import { Undefined } from '../values/undefined.ts';
import { listOf, type Value } from '../values/value.ts';
import { assignName } from './assignment.ts';
import { compileExpression } from './expressions.ts';
import { compileScoped, uses } from './scoping.ts';
import { type Execute, locationOf, type Site } from './site.ts';

export function compileExtends(node: NodeOf<'Extends'>, site: Site): Execute {
  if (!site.topLevel) fail('"extends" must be at the top level of a template.', locationOf(node, site));
  const name = compileExpression(node.template, site);
  return (scope): undefined => {
    if (scope.context.parent) fail('A template can extend only one other.');
    // So that templates/site/base.j2 can extend the base.j2 on the search path.
    const paths = candidates([name(scope)], scope, site).filter((path) => path !== site.file);
    scope.context.extend(firstOf(paths, scope) ?? missing(paths));
  };
}

export function compileBlock(node: NodeOf<'Block'>, site: Site): Execute {
  const { name } = node;
  const body = compileScoped(node.body, [], site, { names: new Set(), yieldsToParent: false, inLoop: false });
  const usesSuper = uses(node.body, 'super');
  if (site.blocks.has(name)) fail(`There are two blocks named "${name}".`, locationOf(node, site));
  site.blocks.set(name, (context, depth) => {
    const scope = new Scope(context, body.frame);
    if (usesSuper) scope.set('super', blockReference(context, name, depth + 1));
    body.execute(scope);
  });
  return (scope): undefined => {
    const { context } = scope;
    if (site.topLevel && context.parent) return;
    const [block, ...overridden] = context.blocksNamed(name);
    if (node.required && overridden.length === 0) fail(`The block "${name}" is required, but no template fills it.`);
    block?.(node.scoped ? context.forScopedBlock(scope.snapshot()) : context, 0);
  };
}

export function compileInclude(node: NodeOf<'Include'>, site: Site): Execute {
  const evaluate = compileExpression(node.template, site);
  return (scope) => {
    const wanted = evaluate(scope);
    const names =
      textOf(wanted) === undefined ? listOf(wanted).filter((name) => !(name instanceof Undefined)) : [wanted];
    const paths = candidates(names, scope, site);
    const template = firstOf(paths, scope);
    if (!template) return node.ignoreMissing ? undefined : missing(paths);
    if (node.withContext) return void scope.context.forInclude(scope.snapshot()).run(template);
    const text = moduleOf(template, scope, false).str();
    scope.context.render.write(text);
  };
}

export function compileImport(node: NodeOf<'Import' | 'FromImport'>, site: Site): Execute {
  const evaluate = compileExpression(node.template, site);
  const wanted = node.typename === 'Import' ? [[undefined, node.alias] as const] : node.names;
  const imports = wanted.map(([name, alias]) => ({ name, assign: assignName(alias, site, true) }));
  const location = locationOf(node, site);
  return (scope): undefined => {
    const paths = candidates([evaluate(scope)], scope, site);
    const template = firstOf(paths, scope) ?? missing(paths);
    const module = moduleOf(template, scope, node.withContext);
    for (const { name, assign } of imports) {
      const value = name === undefined ? module : module.attribute(name);
      assign(
        scope,
        value === undefined ? new Undefined(() => `${template.file} does not define "${name}".`, location) : value,
      );
    }
  };
}

function moduleOf(template: Template, scope: Scope, withContext: boolean): Module {
  if (withContext) return new Module(template, scope.context.forInclude(scope.snapshot()));
  const { render } = scope.context;
  const module = render.modules.get(template) ?? new Module(template, new Context(render, NO_DATA));
  render.modules.set(template, module);
  return module;
}

function candidates(names: Value[], scope: Scope, site: Site): string[] {
  return names.flatMap((name) => scope.context.render.loader.candidates(asText(name), site.file));
}

function firstOf(paths: string[], scope: Scope): Template | undefined {
  for (const path of paths) {
    const template = scope.context.render.loader.load(path);
    if (template) return template;
  }
  return undefined;
}

function missing(paths: string[]): never {
  return fail(paths.length > 0 ? `No such template. Looked for ${paths.join(', ')}.` : 'No other template is named.');
}
