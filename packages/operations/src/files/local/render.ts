import { isUtf8 } from 'node:buffer';
import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type Arg, arg, type OperationContext, UsageError } from '@fig-deploy/core';
import { decodeText, facts } from '@fig-deploy/facts';
import type { JinjaOptions, Templates } from '@fig-deploy/templates';
import { searchPath } from './find-local.ts';

export const TEMPLATE_OPTIONS = {
  /** Variables for the template, besides `host`, `inventory`, `state`, `args` and `platform`. */
  data: arg.record().default({}),
  /** Jinja2's settings in camelCase, such as `trimBlocks` or `variableStartString`, and your own `filters` and `tests`. */
  jinjaEnvKwargs: jinjaOptions().default({}),
};

export interface RenderOptions {
  readonly data: Readonly<Record<string, unknown>>;
  readonly jinjaEnvKwargs: JinjaOptions;
}

/** A template's text, and the file or name that stands for it in errors and lookups. */
export type Renderer = (source: Uint8Array | string, name: string) => Promise<string>;

export async function rendererFor(
  context: OperationContext,
  { data, jinjaEnvKwargs }: RenderOptions,
  dest = '',
): Promise<Renderer> {
  const { host, inventory, state, args, directories } = context;
  const templates = await state.shared('files.templates', loadTemplates);
  const options = { ...jinjaEnvKwargs, searchPath: searchPath(directories) };
  const seed = state.shared('files.seed', randomUUID);
  let platform: string | undefined;

  // A render cannot wait for a fact, so one that turns out to need the platform is done again.
  return async function render(source, name): Promise<string> {
    let needsPlatform = false;
    const variables = {
      ...{ host, inventory, state, args },
      get platform(): string {
        needsPlatform = platform === undefined;
        return platform ?? '';
      },
    };
    Object.defineProperties(variables, Object.getOwnPropertyDescriptors(data));
    try {
      const text = typeof source === 'string' ? source : decodeTemplate(source, name);
      const output = templates.renderString(text, name, variables, {
        ...options,
        random: drawsFor([seed, host.name, dest, name]),
      });
      if (!needsPlatform) return output;
    } catch (error) {
      if (!needsPlatform) throw error;
    }
    platform = (await host.getFact(facts.server.Kernel)).toLowerCase();
    return render(source, name);
  };
}

// Within a run, each plan of a step draws the same numbers, so that what was approved is what is written.
function drawsFor(seed: readonly string[]): () => number {
  let drawn = 0;
  return () =>
    createHash('sha256')
      .update(JSON.stringify([seed, drawn++]))
      .digest()
      .readUIntBE(0, 6) /
    2 ** 48;
}

async function loadTemplates(): Promise<Templates> {
  const jinja = await import('@fig-deploy/templates');
  return new jinja.Templates((path) => {
    try {
      return decodeTemplate(readFileSync(path), path);
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw error;
    }
  });
}

function decodeTemplate(bytes: Uint8Array, path: string): string {
  if (!isUtf8(bytes))
    throw new UsageError(`The template ${path} is not UTF-8. Convert it, or upload it with files.put.`);
  return decodeText(bytes);
}

function jinjaOptions(): Arg<JinjaOptions> {
  const flag = arg.boolean().optional();
  const delimiter = arg.name().optional();
  const functions = arg.record(arg.function<NonNullable<JinjaOptions['filters']>[string]>()).optional();
  return arg.object({
    trimBlocks: flag,
    lstripBlocks: flag,
    keepTrailingNewline: flag,
    blockStartString: delimiter,
    blockEndString: delimiter,
    variableStartString: delimiter,
    variableEndString: delimiter,
    commentStartString: delimiter,
    commentEndString: delimiter,
    newlineSequence: arg.oneOf('\n', '\r\n', '\r', 'keep').optional(),
    filters: functions,
    tests: functions,
  });
}
