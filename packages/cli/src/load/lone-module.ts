import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { decodeText } from '@fig-deploy/inventory/text-file';

const HEADER =
  /^(?:#!.*)?(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/|import\s[\w\s{},*$]+from\s*(['"])(?:fig-deploy|node:[\w/]+)\1;?)*/;
const OTHER_IMPORTS = /\bimport\b(?!\.meta)|\b(require|createRequire)\b|\bfrom\s*['"]/;
const MAY_HAVE_TYPE_ARGUMENTS = /^[^<]*<.*(?<!=)>/s;
const PROBED = 'fig-deploy: probed';

/**
 * Before Node 22.15, module hooks need a thread that takes twice as long to start as Node does. A TypeScript file that
 * imports only 'fig-deploy' and Node's modules needs no hooks, and is run into Node's module cache directly.
 * Gives false, with none of the file run, for any other.
 */
export async function runLoneModule(file: string, entry: string): Promise<boolean> {
  if (!process.features.require_module || !/\.m?ts$/.test(file)) return false;
  const text = decodeText(readFileSync(file), file);
  const [header = ''] = HEADER.exec(text) ?? [];
  const body = text.slice(header.length);
  if (OTHER_IMPORTS.test(body) || header.includes('createRequire')) return false;

  const written = header.replace(/^#!.*/, '').replace(/(['"])fig-deploy\1/g, () => JSON.stringify(entry)) + body;
  if (header.includes('fig-deploy')) await import(entry);
  // What compiles as it is has no types, unless `f<T>(x)` passed for a comparison. The stripper takes long to load.
  const isPlain = !MAY_HAVE_TYPE_ARGUMENTS.test(written) && compiles(written, `${file}.plain`);
  const source = isPlain ? written : (await import('./strip-types.ts')).stripTypes(written, file);
  if (!isPlain && !compiles(source, `${file}.probe`)) return false;
  compile(source, file);
  return true;
}

// Top-level await and mistakes come out before the first statement runs. Those files are left to the hooks.
function compiles(source: string, name: string): boolean {
  try {
    compile(`throw new globalThis.Error(${JSON.stringify(PROBED)});${source}`, name);
  } catch (thrown) {
    return (thrown as Error).message === PROBED;
  }
  return false;
}

function compile(source: string, file: string): void {
  const module = new Module(file) as Module & { _compile(source: string, file: string, format: 'module'): void };
  module._compile(source, file, 'module');
}
