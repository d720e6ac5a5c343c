import { didYouMean } from '@fig-deploy/core';
import { strip } from '../text/characters.ts';
import { ExpressionParser } from './expression-parser.ts';
import type { Application, Body, Expression, Parameter, Statement, Target } from './nodes.ts';
import { CONSTANTS } from './operand-parser.ts';

/** Jinja2's tags, with those of its `do` and `loopcontrols` extensions. */
export class StatementParser extends ExpressionParser {
  readonly #tags = new Map<string, (lineno: number) => Statement>([
    ['if', (lineno) => this.#if(lineno)],
    ['for', (lineno) => this.#for(lineno)],
    ['set', (lineno) => this.#set(lineno)],
    ['with', (lineno) => this.#with(lineno)],
    ['filter', (lineno) => this.#filter(lineno)],
    ['macro', (lineno) => this.#macro(lineno)],
    ['call', (lineno) => this.#call(lineno)],
    ['block', (lineno) => this.#block(lineno)],
    ['extends', (lineno) => ({ typename: 'Extends', lineno, template: this.parseExpression() })],
    ['include', (lineno) => this.#include(lineno)],
    ['import', (lineno) => this.#import(lineno)],
    ['from', (lineno) => this.#from(lineno)],
    ['autoescape', (lineno) => this.#autoescape(lineno)],
    ['print', (lineno) => ({ typename: 'Output', lineno, children: [this.parseInlineIf()] })],
    ['do', (lineno) => ({ typename: 'Do', lineno, value: this.parseExpression() })],
    ['break', (lineno) => ({ typename: 'Jump', lineno, jump: 'break' })],
    ['continue', (lineno) => ({ typename: 'Jump', lineno, jump: 'continue' })],
  ]);

  /** Reads text, `{{ }}` and tags up to the end, or up to the name of a tag in `awaited`. */
  parse(awaited: readonly string[] = []): Body {
    const children: Statement[] = [];
    while (!this.atEnd) {
      const { lineno, value } = this.current;
      if (this.skip('data')) {
        children.push({ typename: 'Output', lineno, children: [{ typename: 'TemplateData', lineno, value }] });
      } else if (this.skip('variable-start')) {
        children.push({ typename: 'Output', lineno, children: [this.parseExpression()] });
        this.advanceAfterVariableEnd();
      } else {
        this.skip('block-start');
        if (awaited.some((name) => this.at(name))) break;
        children.push(this.#statement(awaited));
      }
    }
    return { typename: 'NodeList', lineno: children[0]?.lineno ?? 1, children };
  }

  #statement(awaited: readonly string[]): Statement {
    const { lineno } = this.current;
    const name = this.name();
    const statement = (this.#tags.get(name) ?? this.#unknown(name, awaited))(lineno);
    this.advanceAfterBlockEnd();
    return statement;
  }

  /** Whether the tag says `with context` or `without context`, if it says either. */
  #withContext(): boolean | undefined {
    const word = ['with', 'without'].find((each) => this.accept(each));
    if (word) this.require('context');
    return word === undefined ? undefined : word === 'with';
  }

  #unknown(name: string, awaited: readonly string[]): never {
    if (!/^(end|else$|elif$)/.test(name)) {
      return this.fail(`Unknown tag "${name}".${didYouMean(name, [...awaited, ...this.#tags.keys()])}`);
    }
    return this.fail(`Unexpected "${name}"${awaited.length > 0 ? `: "${awaited.at(-1)}" must come first` : ''}.`);
  }

  /** Reads from the end of an opening tag to the name of the closing one, which is the last of `ends`. */
  #body(lineno: number, ...ends: string[]): Body {
    this.accept(':');
    this.advanceAfterBlockEnd();
    const body = this.parse(ends);
    if (this.atEnd) this.fail(`This tag has no "${ends.at(-1)}".`, lineno);
    this.accept(ends.at(-1) ?? '');
    return body;
  }

  #if(lineno: number): Statement {
    const cond = this.parseTuple(() => this.parseOr());
    const body = this.#body(lineno, 'elif', 'else', 'endif');
    const next = this.current.lineno;
    const otherwise: Body | undefined = this.accept('elif')
      ? { typename: 'NodeList', lineno: next, children: [this.#if(next)] }
      : this.#else(lineno, 'endif');
    return { typename: 'If', lineno, cond, body, otherwise };
  }

  #else(lineno: number, end: string): Body | undefined {
    return this.accept('else') ? this.#body(lineno, end) : undefined;
  }

  #for(lineno: number): Statement {
    const target = this.#target();
    this.require('in');
    const items = this.parseTuple(() => this.parseOr());
    const cond = this.accept('if') ? this.parseInlineIf() : undefined;
    const recursive = this.accept('recursive');
    const body = this.#body(lineno, 'else', 'endfor');
    return { typename: 'For', lineno, target, items, cond, recursive, body, otherwise: this.#else(lineno, 'endfor') };
  }

  #set(lineno: number): Statement {
    const target = this.at('.', this.following) ? this.#member(lineno) : this.#target();
    if (this.accept('=')) return { typename: 'Set', lineno, target, value: this.parseExpression() };
    return { typename: 'Capture', lineno, target, filters: this.#filters(), body: this.#body(lineno, 'endset') };
  }

  #with(lineno: number): Statement {
    const targets: Target[] = [];
    const values: Expression[] = [];
    while (this.current.type !== 'block-end') {
      if (targets.length > 0) this.require(',');
      targets.push(this.#target());
      this.require('=');
      values.push(this.parseInlineIf());
    }
    return { typename: 'With', lineno, targets, values, body: this.#body(lineno, 'endwith') };
  }

  #autoescape(lineno: number): Statement {
    if (!this.accept('false') && !this.accept('False'))
      this.fail('Nothing is escaped automatically. Use the "escape" filter.');
    return { typename: 'With', lineno, targets: [], values: [], body: this.#body(lineno, 'endautoescape') };
  }

  #filter(lineno: number): Statement {
    const filters = [this.parseApplication(), ...this.#filters()];
    return { typename: 'Capture', lineno, filters, body: this.#body(lineno, 'endfilter') };
  }

  #filters(): Application[] {
    const filters: Application[] = [];
    while (this.accept('|')) filters.push(this.parseApplication());
    return filters;
  }

  #macro(lineno: number): Statement {
    const name = this.#variable();
    return { typename: 'Macro', lineno, name, parameters: this.#parameters(), body: this.#body(lineno, 'endmacro') };
  }

  #call(lineno: number): Statement {
    const parameters = this.at('(') ? this.#parameters() : [];
    const call = this.parseInlineIf();
    if (call.typename !== 'FunCall') return this.fail('A "call" tag needs a call, such as list(items).', lineno);
    return { typename: 'Caller', lineno, call, parameters, body: this.#body(lineno, 'endcall') };
  }

  #parameters(): Parameter[] {
    const parameters: Parameter[] = [];
    this.require('(');
    this.separated(')', () => {
      const name = this.#variable();
      const otherwise = this.accept('=') ? this.parseInlineIf() : undefined;
      if (parameters.some((other) => other.name === name)) this.fail(`There are two parameters named "${name}".`);
      if (!otherwise && parameters.at(-1)?.otherwise)
        this.fail(`"${name}" needs a default, as the parameter before it has one.`);
      parameters.push({ name, otherwise });
    });
    return parameters;
  }

  #block(lineno: number): Statement {
    const [name, scoped, required] = [this.name(), this.accept('scoped'), this.accept('required')];
    const body = this.#body(lineno, 'endblock');
    this.accept(name);
    if (required && !body.children.every(isBlank)) this.fail('A required block must be empty.', lineno);
    return { typename: 'Block', lineno, name, scoped, required, body };
  }

  #include(lineno: number): Statement {
    const template = this.parseInlineIf();
    const ignoreMissing = this.accept('ignore');
    if (ignoreMissing) this.require('missing');
    return { typename: 'Include', lineno, template, ignoreMissing, withContext: this.#withContext() ?? true };
  }

  #import(lineno: number): Statement {
    const template = this.parseInlineIf();
    this.require('as');
    return {
      typename: 'Import',
      lineno,
      template,
      alias: this.#variable(),
      withContext: this.#withContext() ?? false,
    };
  }

  #from(lineno: number): Statement {
    const template = this.parseInlineIf();
    const names: [string, string][] = [];
    this.require('import');
    do {
      if (this.at('context', this.following)) break;
      const name = this.#variable();
      if (name.startsWith('_')) this.fail(`"${name}" starts with an underscore, so it cannot be imported.`);
      names.push([name, this.accept('as') ? this.#variable() : name]);
    } while (this.accept(','));
    return { typename: 'FromImport', lineno, template, names, withContext: this.#withContext() ?? false };
  }

  #target(): Target {
    const first = this.#singleTarget();
    if (!this.at(',')) return first;
    const targets = [first];
    while (this.accept(',') && !this.at(')')) targets.push(this.#singleTarget());
    return { typename: 'Names', lineno: first.lineno, targets };
  }

  #singleTarget(): Target {
    if (!this.accept('(')) return { typename: 'Name', lineno: this.current.lineno, name: this.#variable() };
    const target = this.#target();
    this.require(')');
    return target;
  }

  #member(lineno: number): Target {
    const namespace = this.name();
    this.require('.');
    return { typename: 'Member', lineno, namespace, name: this.name() };
  }

  #variable(): string {
    return CONSTANTS.has(this.current.value) ? this.expected('a name') : this.name();
  }
}

function isBlank(statement: Statement): boolean {
  const node = statement.typename === 'Output' ? statement.children[0] : undefined;
  return node?.typename === 'TemplateData' && strip(node.value) === '';
}
