import type { Context, Template } from '../runtime/context.ts';
import { handsOn } from '../runtime/dialect.ts';
import { Scope } from '../runtime/scope.ts';
import { tokenize } from '../syntax/lexer.ts';
import { StatementParser } from '../syntax/statement-parser.ts';
import type { Syntax } from '../syntax/syntax.ts';
import { compileExpression } from './expressions.ts';
import { compileScoped } from './scoping.ts';
import type { Evaluate, Site } from './site.ts';
import { compileBody } from './statements.ts';

export function compileTemplate(source: string, file: string, syntax: Syntax): Template {
  const tree = new StatementParser(tokenize(source, file, syntax), file).parse();
  const site: Site = {
    file,
    blocks: new Map(),
    needs: [],
    names: new Set(),
    topLevel: true,
    yieldsToParent: true,
    conditional: false,
    inLoop: false,
    compile: compileBody,
  };
  const top = compileScoped(tree, [], site, { topLevel: true });
  const enter = (context: Context): Scope => {
    // Custom filters belong to a render, so their names cannot be checked any earlier.
    for (const { kind, name, location } of site.needs) context.render.library.require(kind, name, location);
    return new Scope(context, top.frame);
  };
  const [first, second] = tree.children;
  const only = first?.typename === 'Output' && !second ? first.children[0] : undefined;
  let evaluate: Evaluate | undefined;
  return {
    file,
    blocks: site.blocks,
    root: (context) => void top.execute(enter(context)),
    lone:
      only &&
      ((context) => {
        evaluate ??= compileExpression(only, top.site);
        return { value: evaluate(enter(context)), direct: handsOn(only) };
      }),
  };
}
