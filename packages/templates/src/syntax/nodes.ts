import type { Comparison } from '../values/compare.ts';
import type { Value } from '../values/value.ts';

// The syntax tree. `typename` tells the nodes apart.
type Node<Name extends string, Fields = unknown> = { readonly typename: Name; readonly lineno: number } & Fields;

export type Arithmetic = '+' | '-' | '~' | '*' | '/' | '//' | '%' | '**';

export interface Arguments {
  positional: Expression[];
  keywords: [name: string, value: Expression][];
  /** `*rest` and `**extra`. */
  rest?: Expression;
  extra?: Expression;
}

export type Expression =
  | Node<'Literal', { value: Value }>
  | Node<'TemplateData', { value: string }>
  | Node<'Symbol', { value: string }>
  | Node<'Array', { children: Expression[] }>
  | Node<'Tuple', { children: Expression[] }>
  | Node<'Dict', { pairs: [Expression, Expression][] }>
  | Node<'Attribute', { target: Expression; name: string }>
  | Node<'LookupVal', { target: Expression; key: Expression }>
  | Node<'Slice', { target: Expression; bounds: (Expression | undefined)[] }>
  | Node<'FunCall', { target: Expression; args: Arguments }>
  | Node<'Filter', { target: Expression; filter: Application }>
  | Node<'Is', { target: Expression; test: Application }>
  | Node<'Not', { target: Expression }>
  | Node<'Sign', { target: Expression; negative: boolean }>
  | Node<'And', { left: Expression; right: Expression }>
  | Node<'Or', { left: Expression; right: Expression }>
  | Node<'BinOp', { operator: Arithmetic; left: Expression; right: Expression }>
  | Node<'Compare', { first: Expression; rest: [Comparison, Expression][] }>
  | Node<'InlineIf', { cond: Expression; body: Expression; otherwise?: Expression }>;

/** A filter or test with its arguments. */
export interface Application {
  name: string;
  lineno: number;
  args: Arguments;
}

/** What can be assigned to. */
export type Target =
  | Node<'Name', { name: string }>
  | Node<'Names', { targets: Target[] }>
  | Node<'Member', { namespace: string; name: string }>;

export type Body = Node<'NodeList', { children: Statement[] }>;

export interface Parameter {
  name: string;
  otherwise?: Expression;
}

export type Statement =
  | Node<'Output', { children: [Expression] }>
  | Node<'Do', { value: Expression }>
  | Node<'If', { cond: Expression; body: Body; otherwise?: Body }>
  | Node<
      'For',
      { target: Target; items: Expression; cond?: Expression; recursive: boolean; body: Body; otherwise?: Body }
    >
  | Node<'Jump', { jump: 'break' | 'continue' }>
  | Node<'Set', { target: Target; value: Expression }>
  | Node<'Capture', { target?: Target; filters: Application[]; body: Body }>
  | Node<'With', { targets: Target[]; values: Expression[]; body: Body }>
  | Node<'Macro', { name: string; parameters: Parameter[]; body: Body }>
  | Node<'Caller', { call: NodeOf<'FunCall'>; parameters: Parameter[]; body: Body }>
  | Node<'Block', { name: string; scoped: boolean; required: boolean; body: Body }>
  | Node<'Extends', { template: Expression }>
  | Node<'Include', { template: Expression; ignoreMissing: boolean; withContext: boolean }>
  | Node<'Import', { template: Expression; alias: string; withContext: boolean }>
  | Node<'FromImport', { template: Expression; names: [name: string, alias: string][]; withContext: boolean }>;

export type AnyNode = Expression | Statement | Target | Body;

export type NodeOf<Name extends AnyNode['typename']> = Extract<AnyNode, { typename: Name }>;

/** Every node within `part`, which is a node or any structure that holds nodes. `enters` can prune the search. */
export function* nodesIn(part: unknown, enters: (node: AnyNode) => boolean = () => true): Iterable<AnyNode> {
  if (typeof part !== 'object' || part === null) return;
  if ('typename' in part) {
    yield part as AnyNode;
    if (!enters(part as AnyNode)) return;
  }
  for (const child of Object.values(part)) yield* nodesIn(child, enters);
}
