import { dirname, isAbsolute, join, normalize } from 'node:path';
import { compileTemplate } from './compile/template.ts';
import { metered } from './limits/meter.ts';
import { LimitError } from './limits/sizes.ts';
import type { JinjaOptions } from './options.ts';
import { drawingFrom } from './random.ts';
import { Context, type Template } from './runtime/context.ts';
import { Render } from './runtime/render.ts';
import { trackingSecrets } from './secrets.ts';
import { checkSyntax, type Syntax, syntaxOf } from './syntax/syntax.ts';
import { locate, type TemplateError } from './template-error.ts';

type Read = (path: string) => string | undefined;
type Variables = Record<string, unknown>;
// `random` stands in for `Math.random`, where a render must come out the same again.
type RenderOptions = JinjaOptions & { searchPath?: readonly string[]; random?: () => number };

/** Renders Jinja2 templates. One instance serves a run: it compiles each template once for each syntax. */
export class Templates {
  readonly #read: Read;
  readonly #caches = new Map<string, Cache>();
  // Reaching a limit can take seconds, which a fleet must not spend once for each host.
  readonly #refusals = new Map<string, TemplateError>();

  /** `read` gives a file's text, or `undefined` when there is no such file. */
  constructor(read: Read) {
    this.#read = read;
  }

  /**
   * `file` stands for the source, in errors and in lookups. Other templates are looked up beside the one that names
   * them, then on `searchPath`.
   */
  renderString(source: string, file: string, variables: Variables, options: RenderOptions = {}): string {
    const key = `${file}\0${source}`;
    const refusal = this.#refusals.size > 0 && this.#refusals.get(key);
    if (refusal) throw locate(refusal.cause, refusal.location ?? { file, line: 1 });
    try {
      const cache = this.#cacheFor(syntaxOf(options));
      const render = new Render(
        { load: (path) => cache.file(path), candidates: (name, from) => candidates(name, from, options.searchPath) },
        options,
      );
      const template = cache.text(source, file);
      const run = (): unknown => new Context(render, variables).run(template);
      metered(() => trackingSecrets(() => drawingFrom(options.random, run)));
      return render.output;
    } catch (error) {
      const located = locate(error, { file, line: 1 });
      if (located.cause instanceof LimitError && located.cause.costly) this.#refusals.set(key, located);
      throw located;
    }
  }

  #cacheFor(syntax: Syntax): Cache {
    return remember(this.#caches, Object.values(syntax).join('\0'), () => new Cache(this.#read, syntax));
  }
}

class Cache {
  readonly #read: Read;
  readonly #syntax: Syntax;
  readonly #files = new Map<string, Template | undefined>();
  readonly #texts = new Map<string, Map<string, Template>>();

  constructor(read: Read, syntax: Syntax) {
    checkSyntax(syntax);
    this.#read = read;
    this.#syntax = syntax;
  }

  file(path: string): Template | undefined {
    return remember(this.#files, path, () => {
      const source = this.#read(path);
      return source === undefined ? undefined : compileTemplate(source, path, this.#syntax);
    });
  }

  text(source: string, name: string): Template {
    const named = remember(this.#texts, name, () => new Map<string, Template>());
    return remember(named, source, () => compileTemplate(source, name, this.#syntax));
  }
}

function candidates(name: string, from: string, searchPath: readonly string[] = []): string[] {
  if (isAbsolute(name)) return [normalize(name)];
  return [...new Set([dirname(from), ...searchPath].map((folder) => join(folder, name)))];
}

function remember<T>(memory: Map<string, T>, key: string, make: () => T): T {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as T;
}
