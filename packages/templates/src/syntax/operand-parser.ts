import { float, parseInteger } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import type { Arguments, Expression } from './nodes.ts';
import { TokenParser } from './token-parser.ts';

export const CONSTANTS = new Map<string, Value>([
  ['true', true],
  ['True', true],
  ['false', false],
  ['False', false],
  ['none', null],
  ['None', null],
]);

/** Literals, names, lookups and calls. */
export abstract class OperandParser extends TokenParser {
  /** One expression. */
  abstract parseInlineIf(): Expression;

  /** One expression, or a tuple without brackets. */
  abstract parseExpression(): Expression;

  parsePrimary(): Expression {
    const { type, value, lineno } = this.current;
    const literal = (constant: Value): Expression => ({ typename: 'Literal', lineno, value: constant });
    if (type === 'string') return literal(this.#adjacentStrings());
    if (this.skip('int')) return literal(parseInteger(value, 0) ?? 0);
    if (this.skip('float')) return literal(float(Number(value.replaceAll('_', ''))));
    if (this.skip('symbol')) {
      const constant = CONSTANTS.get(value);
      return constant === undefined ? { typename: 'Symbol', lineno, value } : literal(constant);
    }
    if (this.accept('['))
      return { typename: 'Array', lineno, children: this.separated(']', () => this.parseInlineIf()) };
    if (this.accept('{')) return { typename: 'Dict', lineno, pairs: this.separated('}', () => this.#pair()) };
    if (!this.accept('(')) return this.expected('a value');
    const inner: Expression = this.at(')') ? { typename: 'Tuple', lineno, children: [] } : this.parseExpression();
    this.require(')');
    return inner;
  }

  parsePostfix(operand: Expression): Expression {
    for (let target = operand; ; ) {
      const { lineno } = this.current;
      if (this.at('(')) target = { typename: 'FunCall', lineno, target, args: this.parseArguments() };
      else if (this.accept('[')) target = this.#subscript(target, lineno);
      else if (!this.accept('.')) return target;
      else if (this.current.type === 'int')
        target = { typename: 'LookupVal', lineno, target, key: this.parsePrimary() };
      else target = { typename: 'Attribute', lineno, target, name: this.name() };
    }
  }

  /** The arguments in brackets, or none when no bracket follows. */
  parseArguments(): Arguments {
    const args: Arguments = { positional: [], keywords: [] };
    if (this.accept('(')) this.separated(')', () => this.#argument(args));
    return args;
  }

  #argument(args: Arguments): void {
    if (args.extra) this.fail('Nothing can follow a ** argument.');
    if (this.accept('**')) args.extra = this.parseInlineIf();
    else if (!args.rest && this.accept('*')) args.rest = this.parseInlineIf();
    else if (this.current.type === 'symbol' && this.at('=', this.following)) {
      const name = this.name();
      if (args.keywords.some(([other]) => other === name)) this.fail(`The argument "${name}" is given twice.`);
      this.require('=');
      args.keywords.push([name, this.parseInlineIf()]);
    } else if (args.rest || args.keywords.length > 0) this.fail('A positional argument must come before the others.');
    else args.positional.push(this.parseInlineIf());
  }

  #adjacentStrings(): string {
    let text = '';
    while (this.current.type === 'string') text += this.nextToken()?.value;
    return text;
  }

  #pair(): [Expression, Expression] {
    const key = this.parseInlineIf();
    this.require(':');
    return [key, this.parseInlineIf()];
  }

  #subscript(target: Expression, lineno: number): Expression {
    const bound = (): Expression | undefined => (this.at(':') || this.at(']') ? undefined : this.parseInlineIf());
    const key = this.at(':') ? undefined : this.parseExpression();
    const bounds = [key];
    while (bounds.length < 3 && this.accept(':')) bounds.push(bound());
    this.require(']');
    return key && bounds.length === 1
      ? { typename: 'LookupVal', lineno, target, key }
      : { typename: 'Slice', lineno, target, bounds };
  }
}
