import { didYouMean } from '@fig-deploy/core';
import { limitedText } from '../limits/sizes.ts';
import { TemplateReference } from '../runtime/block-reference.ts';
import { runBuiltIn } from '../runtime/built-in.ts';
import { getAttribute, getItem } from '../runtime/lookup.ts';
import type { Scope } from '../runtime/scope.ts';
import { isScrap } from '../secrets.ts';
import {
  type Application,
  type Arguments,
  type Arithmetic,
  type Expression,
  type NodeOf,
  nodesIn,
} from '../syntax/nodes.ts';
import { fail } from '../template-error.ts';
import { add, divide, floorDivide, modulo, multiply, negate, positive, power, subtract } from '../values/arithmetic.ts';
import { COMPARISONS } from '../values/compare.ts';
import { asDict, Dict } from '../values/dict.ts';
import { notFound } from '../values/item.ts';
import { asText, Markup } from '../values/markup.ts';
import { numberOf } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { Tuple } from '../values/sequences.ts';
import { getSlice } from '../values/slice.ts';
import { OMITTED, Undefined } from '../values/undefined.ts';
import { call, type Keywords, listOf, NO_KEYWORDS, truthy, type Value } from '../values/value.ts';
import { type Evaluate, locationOf, type Site } from './site.ts';

const OPERATORS: Record<Arithmetic, (a: Value, b: Value) => Value> = {
  '+': add,
  '-': subtract,
  '~': (a, b) => limitedText(str(a) + str(b)),
  '*': multiply,
  '/': divide,
  '//': floorDivide,
  '%': modulo,
  '**': power,
};

export function compileExpression(node: Expression, site: Site): Evaluate {
  const compile = (child: Expression): Evaluate => compileExpression(child, site);
  switch (node.typename) {
    case 'Literal':
    case 'TemplateData':
      return () => node.value;
    case 'Symbol':
      return compileName(node, site);
    case 'Array':
    case 'Tuple': {
      const items = compileAll(node.children, site);
      return node.typename === 'Array' ? items : (scope) => new Tuple(items(scope));
    }
    case 'Dict': {
      const pairs = node.pairs.map(([key, value]) => [compile(key), compile(value)] as const);
      return (scope) => Dict.of(pairs.map(([key, value]) => [key(scope), value(scope)]));
    }
    case 'Attribute':
      return compileLookup(node, () => node.name, getAttribute, site);
    case 'LookupVal':
      return compileLookup(node, compile(node.key), getItem, site);
    case 'Slice': {
      const target = compile(node.target);
      const [start, stop, step] = node.bounds.map((bound) => bound && compile(bound));
      return (scope) => getSlice(target(scope), start?.(scope) ?? null, stop?.(scope) ?? null, step?.(scope) ?? null);
    }
    case 'FunCall': {
      const [target, args] = [compile(node.target), compileArguments(node.args, site)];
      return (scope) => call(target(scope), ...args(scope));
    }
    case 'Filter':
    case 'Is': {
      const target = compile(node.target);
      const apply =
        node.typename === 'Is'
          ? compileApplication('test', node.test, site)
          : compileApplication('filter', node.filter, site);
      return (scope) => apply(target(scope), scope);
    }
    case 'Not': {
      const target = compile(node.target);
      return (scope) => !truthy(target(scope));
    }
    case 'Sign': {
      const [target, apply] = [compile(node.target), node.negative ? negate : positive];
      return (scope) => apply(target(scope));
    }
    case 'And':
    case 'Or': {
      const [left, right, decides] = [compile(node.left), compile(node.right), node.typename === 'Or'];
      return (scope) => {
        const value = left(scope);
        return truthy(value) === decides ? value : right(scope);
      };
    }
    case 'BinOp': {
      const [left, right] = [compile(node.left), compile(node.right)];
      const losesBrackets = node.operator === '**' && isConstant(node.left) && !isConstant(node.right);
      const apply = losesBrackets ? powerOfConstant : OPERATORS[node.operator];
      return (scope) => operate(node.operator, apply, left(scope), right(scope));
    }
    case 'Compare':
      return compileComparison(node, site);
    case 'InlineIf': {
      const branch = (child: Expression): Evaluate => compileExpression(child, { ...site, conditional: true });
      const [cond, body, otherwise] = [
        branch(node.cond),
        branch(node.body),
        node.otherwise ? branch(node.otherwise) : () => OMITTED,
      ];
      return (scope) => (truthy(cond(scope)) ? body(scope) : otherwise(scope));
    }
  }
}

function operate(operator: Arithmetic, apply: (a: Value, b: Value) => Value, a: Value, b: Value): Value {
  // Joining leaves a secret as it is, and searching all the text so far at each join would be slow.
  const alters = (operator === '%' && typeof a === 'string') || a instanceof Markup || b instanceof Markup;
  if ((alters && operator !== '~') || isScrap(a) || isScrap(b)) return runBuiltIn([a, b], () => apply(a, b));
  return apply(a, b);
}

export function compileAll(nodes: Expression[], site: Site): (scope: Scope) => Value[] {
  const items = nodes.map((node) => compileExpression(node, site));
  return (scope) => items.map((item) => item(scope));
}

export function compileArguments(node: Arguments, site: Site): (scope: Scope) => [Value[], Keywords] {
  const positional = compileAll(node.positional, site);
  if (node.keywords.length === 0 && !node.rest && !node.extra) return (scope) => [positional(scope), NO_KEYWORDS];
  const named = node.keywords.map(([name, value]) => [name, compileExpression(value, site)] as const);
  const [rest, extra] = [node.rest, node.extra].map((spread) => spread && compileExpression(spread, site));
  return (scope) => {
    const args = [...positional(scope), ...(rest ? listOf(rest(scope)) : [])];
    const keywords = new Map(named.map(([name, value]) => [name, value(scope)]));
    for (const [key, value] of extra ? asDict(extra(scope)).entries() : []) {
      if (keywords.has(asText(key))) fail(`The argument "${asText(key)}" is given twice.`);
      keywords.set(asText(key), value);
    }
    return [args, keywords];
  };
}

export function compileApplication(
  kind: 'filter' | 'test',
  node: Application,
  site: Site,
): (value: Value, scope: Scope) => Value {
  const { name } = node;
  const location = locationOf(node, site);
  const args = compileArguments(node.args, site);
  if (!site.conditional) site.needs.push({ kind, name, location });
  return (value, scope) => scope.context.render.library.apply(kind, name, value, ...args(scope), location);
}

function compileName(node: NodeOf<'Symbol'>, site: Site): Evaluate {
  const name = node.value;
  const location = locationOf(node, site);
  if (name === 'self') return (scope) => scope.get(name) ?? new TemplateReference(scope.context);
  return (scope) => {
    const value = scope.get(name);
    return value === undefined ? new Undefined(() => explainMissing(name, scope), location) : value;
  };
}

function explainMissing(name: string, scope: Scope): string {
  const known = [...scope.snapshot().keys(), ...scope.context.givenNames()].filter((other) => other !== name);
  const hint = name === 'null' ? ' Write "none".' : didYouMean(name, name.length > 3 ? known : []);
  const isolated = scope.context.hasData ? '' : ' To see the data here, import this template "with context".';
  return `"${name}" is undefined.${hint || isolated}`;
}

function compileLookup<Key extends Value>(
  node: NodeOf<'Attribute' | 'LookupVal'>,
  evaluateKey: (scope: Scope) => Key,
  get: (target: Value, key: Key) => Value | undefined,
  site: Site,
): Evaluate {
  const evaluateTarget = compileExpression(node.target, site);
  const [owner, location] = [spell(node.target), locationOf(node, site)];
  return (scope) => {
    const target = evaluateTarget(scope);
    const key = evaluateKey(scope);
    const value = get(target, key);
    return value === undefined ? notFound(target, key, owner, location) : value;
  };
}

/** `host.data`, for a target that is a plain path. */
function spell(node: Expression): string | undefined {
  if (node.typename === 'Symbol') return node.value;
  return node.typename === 'Attribute' ? spell(node.target)?.concat('.', node.name) : undefined;
}

function compileComparison(node: NodeOf<'Compare'>, site: Site): Evaluate {
  const first = compileExpression(node.first, site);
  const rest = node.rest.map(
    ([operator, operand]) => [COMPARISONS[operator], compileExpression(operand, site)] as const,
  );
  return (scope) => {
    let left = first(scope);
    for (const [holds, operand] of rest) {
      const right = operand(scope);
      if (!holds(left, right)) return false;
      left = right;
    }
    return true;
  };
}

function isConstant(node: Expression): boolean {
  return ![...nodesIn(node)].some(({ typename }) => typename === 'Symbol' || typename === 'FunCall');
}

// Jinja2 gives 4 for `(-2) ** 2` but -4 for `(-2) ** n` with n = 2. Neither answer would be safe to give.
function powerOfConstant(base: Value, exponent: Value): Value {
  if (numberOf(base) !== undefined && str(base).startsWith('-')) {
    fail('Jinja2 misreads a negative constant to a variable power. Put the constant in a variable.');
  }
  return power(base, exponent);
}
