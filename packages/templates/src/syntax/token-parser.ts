import { TemplateError } from '../template-error.ts';
import type { Token } from './lexer.ts';

/** A cursor over a template's tokens, on which the grammar is built. */
export class TokenParser {
  readonly #file: string;
  readonly #unread: Token[];

  constructor(tokens: Token[], file: string) {
    this.#file = file;
    this.#unread = tokens.toReversed();
  }

  get atEnd(): boolean {
    return this.#unread.length === 0;
  }

  /** Inside a tag there is always one, since the lexer refuses a tag that does not end. */
  get current(): Token {
    return this.#unread.at(-1) as Token;
  }

  get following(): Token | undefined {
    return this.#unread.at(-2);
  }

  nextToken(): Token | null {
    return this.#unread.pop() ?? null;
  }

  /** Passes over a token of this type, if it is next. */
  skip(type: Token['type']): boolean {
    return this.current?.type === type && this.nextToken() !== null;
  }

  fail(message: string, line = this.current.lineno): never {
    throw new TemplateError(message, { location: { file: this.#file, line } });
  }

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
