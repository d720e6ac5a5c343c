import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import type { Entry } from './entries.ts';
import { ROOT } from './source.ts';

/** The tests whose hosts are containers or this machine, rather than samples. */
const ON_REAL_HOSTS = [
  'e2e/{connectors,examples,files,next,packages,servers,stack,system,transactions}/**/*.ts',
  'e2e/*.test.ts',
  'packages/operations/test/{files,transactions}/*.test.ts',
];

/**
 * The entries of which the reference says that they met the real tool, though no test on a real host uses them.
 * A fact also counts as used if an operation reads it.
 */
export function unfoundedClaims(entries: readonly Entry[]): string[] {
  const tested = namesInFiles(ON_REAL_HOSTS);
  const read = namesInFiles(['packages/operations/src/**/*.ts']);
  const used = ({ kind, name }: Entry): boolean =>
    kind === 'fact' ? tested.has(`facts.${name}`) || read.has(`facts.${name}`) : tested.has(name);
  return entries.filter((entry) => entry.sampleOnly === undefined && !used(entry)).map(({ name }) => name);
}

/** The dotted names that code uses. Tests write deploys as strings, so a call in a string counts; a mention does not. */
export function namesIn(code: string): string[] {
  const names: string[] = [];
  const aliases = new Map<string, string>();
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node)) names.push(node.getText());
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) {
      names.push(...(node.text.match(/\b\w+\.\w+(?=\()/g) ?? []));
    }
    if (ts.isVariableDeclaration(node) && node.initializer && ts.isPropertyAccessExpression(node.initializer)) {
      aliases.set(node.name.getText(), node.initializer.getText());
    }
    if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && node.initializer) {
      const owner = node.initializer.getText();
      names.push(...node.name.elements.map(({ propertyName, name }) => `${owner}.${(propertyName ?? name).getText()}`));
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile('code.ts', code, ts.ScriptTarget.Latest, true));
  const spelledOut = names.map((name) => name.replace(/^\w+/, (first) => aliases.get(first) ?? first));
  return [...new Set([...names, ...spelledOut])];
}

function namesInFiles(patterns: string[]): Set<string> {
  const files = globSync(patterns, { cwd: ROOT, absolute: true });
  return new Set(files.flatMap((file) => namesIn(readFileSync(file, 'utf8'))));
}
