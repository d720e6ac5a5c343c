import { dirname, join } from 'node:path';
import { Context } from '../runtime/context.ts';
import { type Dialect, TEXT_MAKERS } from '../runtime/dialect.ts';
import { Render } from '../runtime/render.ts';
import type { Frame } from '../runtime/scope.ts';
import { numberOf } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { Callable } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { truthy, type Value } from '../values/value.ts';
import { copyOf, fromText, survivesPrinting, unrolled } from './conversions.ts';
import { WallClock } from './dates.ts';
import type { Evaluator } from './evaluator.ts';
import { libraryFor } from './filters/index.ts';
import { headerSyntax } from './header.ts';
import { lookUp } from './lookups/index.ts';

export interface PassOptions {
  /** Text that looks like a list, a dict or a boolean becomes one, as it does in a variable. */
  readonly converts: boolean;
  readonly rawStrings?: boolean;
  readonly isLookup?: boolean;
  /** A lone expression that gives a number or None is not made text. */
  readonly keepsTypes?: boolean;
}

/** One render by Ansible's rules: of a template file, or of the text in a variable. */
export class Pass implements Dialect {
  converts: boolean;
  readonly library: Dialect['library'];
  readonly #evaluator: Evaluator;
  readonly #source: string;
  readonly #file: string;
  readonly #options: PassOptions;
  #hasHeader = false;

  constructor(evaluator: Evaluator, source: string, file: string, options: PassOptions) {
    this.#evaluator = evaluator;
    this.#source = source;
    this.#file = file;
    this.#options = options;
    this.converts = options.converts;
    this.library = libraryFor(evaluator.session.controller);
  }

  run(): Value {
    const { templates, jinja, syntax: usual } = this.#evaluator.session;
    const { converts, rawStrings = false, keepsTypes } = this.#options;
    const header = headerSyntax(this.#source, usual);
    const syntax = header ?? usual;
    this.#hasHeader = header !== undefined;
    const template = templates.compile(this.#source, this.#file, { ...syntax, header: this.#hasHeader, rawStrings });
    const loader = {
      load: (path: string) => templates.load(path, syntax),
      candidates: (name: string) => this.#searchPath().map((folder) => join(folder, name)),
    };
    const render = new Render(loader, jinja, this);
    const context = new Context(render, this.#evaluator);
    if (converts && template.lone) {
      const { value, direct } = template.lone(context);
      if (keepsTypes && !this.#source.endsWith('\n') && (value === null || numberOf(value) !== undefined)) return value;
      const final = this.finalize(value);
      if (typeof final === 'object' && /^(list|dict)$/.test(kindOf(final)) && survivesPrinting(final))
        return copyOf(final);
      render.write(str(final), direct && this.isVerbatim(value));
    } else context.run(template);
    const result = converts && !render.verbatim ? fromText(render.output) : render.output;
    if (typeof result !== 'string') return result;
    if (!render.verbatim) this.#evaluator.session.verbatim.delete(result);
    // Jinja drops the last newline, and a final tag may take more. Ansible makes up the source's number.
    return (
      result + syntax.newlineSequence.replace('keep', '\n').repeat(Math.max(0, ending(this.#source) - ending(result)))
    );
  }

  global(name: string): Value | undefined {
    const evaluator = this.#evaluator;
    switch (name) {
      case 'lookup':
      case 'query':
      case 'q':
        return new Callable(name, (args, keywords) =>
          lookUp({ evaluator, source: this.#source, asList: name !== 'lookup' }, args, keywords),
        );
      case 'now':
        return Callable.of(name, 'utc? fmt?', (utc = false, format = null) => {
          const now = new WallClock(evaluator.session.controller.now, truthy(utc));
          return truthy(format) ? now.strftime(str(format)) : now;
        });
      case 'undef':
        return Callable.of(
          name,
          'hint?',
          (hint = '') => new Undefined(() => str(hint) || 'A variable that is undef() must be given a value.'),
        );
      default:
        return undefined;
    }
  }

  // Ansible reads a scope's variables as it starts. If that renders one, it leaves conversion switched on for the
  // templates that are included or imported afterwards, unless a header has given this one settings of its own.
  enter({ own, unset }: Frame, context: Context): void {
    if (this.converts || this.#hasHeader || !context.hasData) return;
    for (const name of own) this.converts ||= !unset.includes(name) && this.#evaluator.isTemplated(name);
  }

  filtered(name: string, value: Value): Value {
    if (typeof value === 'string' && TEXT_MAKERS.test(name)) this.#evaluator.session.verbatim.add(value);
    return unrolled(value);
  }

  finalize(value: Value): Value {
    return value === null ? '' : unrolled(value);
  }

  isVerbatim(value: Value): boolean {
    return typeof value === 'string' && this.#evaluator.session.verbatim.has(value);
  }

  convert(text: string): Value {
    return fromText(text);
  }

  #searchPath(): string[] {
    const folders = [...this.#evaluator.session.controller.folders(), dirname(this.#file)];
    const usual = folders.flatMap((folder) => [join(folder, 'templates'), folder]);
    // A lookup's own folder comes first, and a task's last.
    return [...new Set(this.#options.isLookup ? [dirname(this.#file), ...usual] : usual)];
  }
}

function kindOf(value: Value): string {
  return Array.isArray(value) ? 'list' : ((value as { type?: string } | null)?.type ?? '');
}

function ending(text: string): number {
  let count = 0;
  while (text.at(-1 - count) === '\n') count++;
  return count;
}
