import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { compilerOptions, ROOT } from './reference/source.ts';

interface Import {
  readonly specifier: string;
  /** It is erased. `import { type X }` is not: under verbatimModuleSyntax it still loads the file. */
  readonly typeOnly: boolean;
}

const { paths = {} } = compilerOptions();
const known = new Map<string, readonly Import[]>();

/** As all paths here, from the repository's root. */
export function sourceFiles(packageName: string): string[] {
  return globSync(`packages/${packageName}/src/**/*.ts`, { cwd: ROOT }).sort();
}

export function packageOf(path: string): string | undefined {
  return /^packages\/(\w+)\//.exec(path)?.[1];
}

/** The source files of our packages that a file imports. */
export function importsOf(path: string): (Import & { readonly file: string })[] {
  const imports = known.get(path) ?? importsIn(readFileSync(ROOT + path, 'utf8'));
  known.set(path, imports);
  return imports.flatMap(({ specifier, typeOnly }) => {
    const file = specifier.startsWith('.') ? posix.join(path, '..', specifier) : paths[specifier]?.[0];
    return file?.endsWith('.ts') ? { specifier, typeOnly, file: posix.normalize(file) } : [];
  });
}

export function importsIn(source: string): Import[] {
  const found: Import[] = [];
  const add = (node: ts.Node | undefined, typeOnly: boolean): void => {
    if (node && ts.isStringLiteralLike(node)) found.push({ specifier: node.text, typeOnly });
  };
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node))
      add(node.moduleSpecifier, node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword);
    else if (ts.isExportDeclaration(node)) add(node.moduleSpecifier, node.isTypeOnly);
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) add(node.argument.literal, true);
    else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      add(node.arguments[0], false);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest));
  return found;
}

/** At least one cycle of each tangle that can be reached from `starts`, as `a -> b -> a`. */
export function cyclesIn(starts: readonly string[], next: (node: string) => readonly string[]): string[] {
  const cycles = new Set<string>();
  const done = new Set<string>();
  const visit = (node: string, trail: readonly string[]): void => {
    if (trail.includes(node)) cycles.add([...trail.slice(trail.indexOf(node)), node].join(' -> '));
    else if (!done.has(node)) {
      for (const other of next(node)) visit(other, [...trail, node]);
      done.add(node);
    }
  };
  for (const start of starts) visit(start, []);
  return [...cycles];
}
