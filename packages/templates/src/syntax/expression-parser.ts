import type { Comparison } from '../values/compare.ts';
import type { Application, Arithmetic, Expression } from './nodes.ts';
import { OperandParser } from './operand-parser.ts';

// From loosest to tightest. All associate to the left, `**` too.
const LEVELS: Arithmetic[][] = [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']];
const COMPARISONS: Comparison[] = ['==', '!=', '<', '<=', '>', '>=', 'in'];

/** Operators, filters and tests, with Jinja2's precedence. */
export class ExpressionParser extends OperandParser {
  parseExpression(): Expression {
    return this.parseTuple(() => this.parseInlineIf());
  }

  parseTuple(parseItem: () => Expression): Expression {
    const first = parseItem();
    if (!this.at(',')) return first;
    const children = [first];
    while (this.accept(',') && !this.at(')') && !this.current.type.endsWith('-end')) children.push(parseItem());
    return { typename: 'Tuple', lineno: first.lineno, children };
  }

  parseInlineIf(): Expression {
    let body = this.parseOr();
    while (this.accept('if')) {
      const cond = this.parseOr();
      const otherwise = this.accept('else') ? this.parseInlineIf() : undefined;
      body = { typename: 'InlineIf', lineno: body.lineno, cond, body, otherwise };
    }
    return body;
  }

  parseOr(): Expression {
    return this.#joined('Or', () => this.#joined('And', () => this.#negated()));
  }

  #joined(typename: 'Or' | 'And', parseOperand: () => Expression): Expression {
    let left = parseOperand();
    while (this.accept(typename.toLowerCase())) left = { typename, lineno: left.lineno, left, right: parseOperand() };
    return left;
  }

  #negated(): Expression {
    const { lineno } = this.current;
    return this.accept('not') ? { typename: 'Not', lineno, target: this.#negated() } : this.#comparisons();
  }

  #comparisons(): Expression {
    const first = this.#arithmetic(0);
    const rest: [Comparison, Expression][] = [];
    for (let operator = this.#comparison(); operator; operator = this.#comparison()) {
      rest.push([operator, this.#arithmetic(0)]);
    }
    return rest.length === 0 ? first : { typename: 'Compare', lineno: first.lineno, first, rest };
  }

  parseApplication(): Application {
    const { lineno } = this.current;
    let name = this.name();
    while (this.accept('.')) name += `.${this.name()}`;
    return { name, lineno, args: this.parseArguments() };
  }

  #comparison(): Comparison | undefined {
    if (!this.at('not') || !this.at('in', this.following)) return COMPARISONS.find((word) => this.accept(word));
    this.require('not');
    this.require('in');
    return 'not in';
  }

  #arithmetic(level: number): Expression {
    const operators = LEVELS[level];
    if (!operators) return this.#filtered(this.#signed());
    for (let left = this.#arithmetic(level + 1); ; ) {
      const operator = operators.find((symbol) => this.accept(symbol));
      if (!operator) return left;
      left = { typename: 'BinOp', lineno: left.lineno, operator, left, right: this.#arithmetic(level + 1) };
    }
  }

  #signed(): Expression {
    const { lineno } = this.current;
    const negative = this.accept('-');
    if (negative || this.accept('+')) return { typename: 'Sign', lineno, negative, target: this.#signed() };
    return this.parsePostfix(this.parsePrimary());
  }

  #filtered(operand: Expression): Expression {
    for (let target = operand; ; ) {
      const { lineno } = this.current;
      if (this.accept('|')) target = { typename: 'Filter', lineno, target, filter: this.parseApplication() };
      else if (this.accept('is')) target = this.#test(target, lineno);
      else if (this.at('(')) target = { typename: 'FunCall', lineno, target, args: this.parseArguments() };
      else return target;
    }
  }

  #test(target: Expression, lineno: number): Expression {
    const negated = this.accept('not');
    const bracketed = this.at('(', this.following);
    const test = this.parseApplication();
    if (!bracketed && this.#startsBareArgument()) test.args.positional.push(this.parsePostfix(this.parsePrimary()));
    const node: Expression = { typename: 'Is', lineno, target, test };
    return negated ? { typename: 'Not', lineno, target: node } : node;
  }

  // As in `x is divisibleby 3`.
  #startsBareArgument(): boolean {
    const { type, value } = this.current;
    if (this.at('is')) this.fail('Tests cannot be chained with "is". Put the first in brackets.');
    if (type === 'symbol') return !['else', 'or', 'and'].includes(value);
    return type === 'operator' ? '[{'.includes(value) : !type.endsWith('-end');
  }
}
