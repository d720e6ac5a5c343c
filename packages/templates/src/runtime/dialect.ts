import type { Filter, Kind } from '../filters/filter.ts';
import type { Expression } from '../syntax/nodes.ts';
import type { Value } from '../values/value.ts';
import type { Context } from './context.ts';
import type { Frame } from './scope.ts';

/** The places at which Ansible's rules differ from Jinja2's own. A render without a dialect follows Jinja2. */
export interface Dialect {
  readonly library: Record<Kind, ReadonlyMap<string, Filter>>;
  /** Whether the macros and `set` blocks of a template that starts now have their text converted. */
  readonly converts: boolean;
  global(name: string, context: Context): Value | undefined;
  /** Is told of each scope that starts. */
  enter(frame: Frame, context: Context): void;
  /** What a filter's result becomes. */
  filtered(name: string, value: Value): Value;
  /** What is printed for a value. */
  finalize(value: Value): Value;
  /** Whether it is text that stays text, however much it looks like a list. */
  isVerbatim(value: Value): boolean;
  convert(text: string): Value;
}

/** The filters whose text Ansible never takes for a list, a dict or a boolean. */
export const TEXT_MAKERS = /^(string|to_(nice_)?(json|yaml))$/;
const CHOOSERS = /^(ansible\.builtin\.)?(d|default|ternary|mandatory|first|last|extract)$/;

/** Whether an expression can give such text as it is, rather than a new string that is equal to it. */
export function handsOn(node: Expression): boolean {
  switch (node.typename) {
    case 'Filter':
      return TEXT_MAKERS.test(node.filter.name) || CHOOSERS.test(node.filter.name);
    case 'FunCall':
      return node.target.typename !== 'Attribute' || node.target.name === 'get';
    case 'InlineIf':
      return handsOn(node.body) || (node.otherwise !== undefined && handsOn(node.otherwise));
    default:
      return ['Symbol', 'Attribute', 'LookupVal', 'And', 'Or'].includes(node.typename);
  }
}
