import nunjucks from 'nunjucks';
import type { JinjaOptions } from './options.ts';
import { TemplateError } from './template-error.ts';

type Variables = Record<string, unknown>;
type RenderOptions = JinjaOptions & { searchPath?: readonly string[] };

export class Templates {
  readonly #read: (path: string) => string | undefined;

  constructor(read: (path: string) => string | undefined) {
    this.#read = read;
  }

  renderFile(path: string, variables: Variables, options: RenderOptions): string {
    const source = this.#read(path);
    if (source === undefined) throw new TemplateError(`The template ${path} does not exist.`);
    return this.renderString(source, path, variables, options);
  }

  renderString(source: string, name: string, variables: Variables, options: RenderOptions = {}): string {
    const { trimBlocks, lstripBlocks } = options;
    const environment = new nunjucks.Environment([], {
      autoescape: false,
      throwOnUndefined: true,
      trimBlocks,
      lstripBlocks,
    });
    try {
      return environment.renderString(source, variables);
    } catch (cause) {
      const line = Number(/Line (\d+)/.exec(String(cause))?.[1] ?? 1);
      throw new TemplateError(String(cause), { cause, location: { file: name, line } });
    }
  }
}
