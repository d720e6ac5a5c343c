// @ts-expect-error nunjucks publishes no types for its parser
import nunjucksParser from 'nunjucks/src/parser.js';
import { TemplateError } from '../template-error.ts';
import type { Token } from './lexer.ts';
import type { Body, Expression, Statement } from './nodes.ts';

/** The parts of nunjucks's parser that agree with Jinja2, and that we use as they are. */
interface Inherited {
  peekToken(): Token | null;
  nextToken(): Token | null;
  skip(type: Token['type']): boolean;
  skipValue(type: Token['type'], value: string): boolean;
  skipSymbol(name: string): boolean;
  fail(message: string, line?: number): never;
  /** Reads text, `{{ }}` and tags up to the end or to a tag in `breakOnBlocks`. */
  parse(): Body;
  parseUntilBlocks(...names: string[]): Body;
  breakOnBlocks: string[] | null;
  /** `or`, `and` and `not`, over what `parseIn` reads. */
  parseOr(): Expression;
  parseExtends(): Statement;
  parseWithContext(): boolean | null;
}

const NunjucksParser: new (tokens: { nextToken(): Token | null }) => Inherited = nunjucksParser.Parser;

/** nunjucks's parser on our tokens and with our errors. Subclassing leaves nunjucks itself as it is. */
export class TokenParser extends NunjucksParser {
  readonly #file: string;
  readonly #unread: Token[];

  constructor(tokens: Token[], file: string) {
    const unread = tokens.toReversed();
    // The tag is read for its length alone, to find a "-" that our lexer has already dealt with.
    const lexer = { nextToken: () => unread.pop() ?? null, tags: { VARIABLE_START: '', VARIABLE_END: '' } };
    super(lexer);
    this.#file = file;
    this.#unread = unread;
  }

  /** Inside a tag there is always one, since the lexer refuses a tag that does not end. */
  get current(): Token {
    return this.peekToken() as Token;
  }

  get following(): Token | undefined {
    this.peekToken();
    return this.#unread.at(-1);
  }

  /** Called by the inherited `fail`. */
  error(message: string, line = this.current.lineno): TemplateError {
    return new TemplateError(message, { location: { file: this.#file, line } });
  }

  /** Called by the inherited methods at the end of a tag. */
  advanceAfterBlockEnd(): void {
    if (!this.skip('block-end')) this.expected('the end of the tag');
  }

  advanceAfterVariableEnd(): void {
    if (!this.skip('variable-end')) this.expected('the end of the expression');
  }

  expected(what: string): never {
    const { type, value } = this.current;
    return this.fail(`Expected ${what}, not ${type.endsWith('-end') ? 'the end of the tag' : `"${value}"`}.`);
  }

  at(word: string, token: Token | undefined = this.current): boolean {
    return token?.value === word && (token.type === 'operator' || token.type === 'symbol');
  }

  /** Passes over an operator or a keyword, if it is next. */
  accept(word: string): boolean {
    return this.at(word) && this.nextToken() !== null;
  }

  require(word: string): void {
    if (!this.accept(word)) this.expected(`"${word}"`);
  }

  name(): string {
    const { value } = this.current;
    return this.skip('symbol') ? value : this.expected('a name');
  }

  /** Reads items up to a closing bracket, with commas between them and perhaps after them. */
  separated<T>(closer: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closer)) {
      items.push(parseItem());
      if (!this.at(closer) && !this.accept(',')) this.expected(`"," or "${closer}"`);
    }
    return items;
  }
}
