import type { Template } from '../runtime/context.ts';
import { Scope } from '../runtime/scope.ts';
import { tokenize } from '../syntax/lexer.ts';
import { StatementParser } from '../syntax/statement-parser.ts';
import type { Syntax } from '../syntax/syntax.ts';
import { compileScoped } from './scoping.ts';
import type { Site } from './site.ts';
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
  const { execute, unset } = compileScoped(tree, [], site, { topLevel: true });
  return {
    file,
    blocks: site.blocks,
    root(context) {
      // Custom filters belong to a render, so their names cannot be checked any earlier.
      for (const { kind, name, location } of site.needs) context.render.library.require(kind, name, location);
      execute(new Scope(context, unset));
    },
  };
}
