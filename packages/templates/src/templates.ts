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
import { chainingUndefined } from './values/undefined.ts';
import type { Value } from './values/value.ts';

type Read = (path: string) => string | undefined;
type Data = Record<string, unknown>;

interface RenderOptions extends JinjaOptions {
  readonly searchPath?: readonly string[];
  /** Stands in for `Math.random`, where a render must come out the same again. */
  readonly random?: () => number;
  /** Is told of each name that is read, and that the data lacks. */
  readonly onUndefined?: (name: string) => void;
}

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
  renderString(source: string, file: string, data: Data, options: RenderOptions = {}): string {
    return this.guarded(source, file, () => {
      const syntax = syntaxOf(options);
      const render = new Render(
        {
          load: (path) => this.load(path, syntax),
          candidates: (name, from) => candidates(name, from, options.searchPath),
        },
        options,
      );
      const get = (name: string): Value | undefined => {
        if (Object.hasOwn(data, name)) return render.bridge.adopt(data[name], undefined, name);
        options.onUndefined?.(name);
        return undefined;
      };
      const template = this.compile(source, file, syntax);
      const run = (): unknown => new Context(render, { get, names: () => Object.keys(data) }).run(template);
      chainingUndefined(false, () => drawingFrom(options.random, run));
      return render.output;
    });
  }

  /** Runs a render within the limits, and gives whatever it throws a file and a line. */
  guarded<T>(source: string, file: string, render: () => T): T {
    const key = `${file}\0${source}`;
    const refusal = this.#refusals.size > 0 && this.#refusals.get(key);
    if (refusal) throw locate(refusal.cause, refusal.location ?? { file, line: 1 });
    try {
      return metered(() => trackingSecrets(render));
    } catch (error) {
      const located = locate(error, { file, line: 1 });
      if (located.cause instanceof LimitError && located.cause.costly) this.#refusals.set(key, located);
      throw located;
    }
  }

  compile(source: string, file: string, syntax: Syntax): Template {
    return this.#cacheFor(syntax).text(source, file);
  }

  load(path: string, syntax: Syntax): Template | undefined {
    return this.#cacheFor(syntax).file(path);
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

export function candidates(name: string, from: string, searchPath: readonly string[] = []): string[] {
  if (isAbsolute(name)) return [normalize(name)];
  return [...new Set([dirname(from), ...searchPath].map((folder) => join(folder, name)))];
}

function remember<T>(memory: Map<string, T>, key: string, make: () => T): T {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as T;
}
