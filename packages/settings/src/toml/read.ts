import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { Refusal } from '../document.ts';
import { decoded, narrowed, type Path, type Value, Verbatim } from '../value.ts';

/** A section, a `key = value` or an item of an array, with its path from the top of the file. */
export interface Statement {
  readonly path: Path;
  readonly node: AST.TOMLTable | AST.TOMLKeyValue | AST.TOMLContentNode;
  /** The length of the path of the section or the brackets that hold it. */
  readonly depth: number;
}

/** The value of a TOML text, and its statements in order. */
export function readToml(text: string): { value: Value; statements: Statement[] } {
  // Without a prototype, `__proto__` is a key like any other.
  const value = Object.create(null);
  const statements: Statement[] = [];

  function visit(node: Statement['node'], outer: Path, index = 0): void {
    const own = node.type === 'TOMLTable' ? node.resolvedKey : node.type === 'TOMLKeyValue' ? keysOf(node) : [index];
    const path = [...outer, ...own];
    statements.push({ path, node, depth: outer.length });
    const content = contentOf(node);
    let holder = value;
    for (const [at, key] of path.slice(0, -1).entries())
      holder = holder[key] ??= typeof path[at + 1] === 'number' ? [] : Object.create(null);
    const key = path.at(-1) as string | number;
    if (content.type === 'TOMLValue') holder[key] = scalarOf(content, text.slice(...content.range));
    else holder[key] ??= content.type === 'TOMLArray' ? [] : Object.create(null);
    for (const [at, member] of membersOf(content).entries()) visit(member, path, at);
  }

  for (const node of syntaxOf(text).body[0].body) visit(node, []);
  return { value, statements };
}

export function contentOf(node: Statement['node']): AST.TOMLTable | AST.TOMLContentNode {
  return node.type === 'TOMLKeyValue' ? node.value : node;
}

export function membersOf(node: AST.TOMLTable | AST.TOMLContentNode): Statement['node'][] {
  return node.type === 'TOMLValue' ? [] : node.type === 'TOMLArray' ? node.elements : node.body;
}

function syntaxOf(text: string): AST.TOMLProgram {
  try {
    return parseTOML(text, { tomlVersion: '1.1' });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new Refusal(`this is not valid TOML: ${error.message.replace(/\.?$/, '.')}`, error.index);
  }
}

function keysOf({ key }: AST.TOMLKeyValue): string[] {
  return key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
}

function scalarOf(node: AST.TOMLValue, source: string): Value {
  if (node.kind === 'integer') return narrowed(node.bigint);
  if (node.kind === 'string') return decoded(node.value, source);
  // A time without an offset is no instant, so a Date would depend on the controller's time zone.
  return node.kind.startsWith('local-') ? new Verbatim(source) : node.value;
}
