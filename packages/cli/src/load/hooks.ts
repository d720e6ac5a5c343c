// Node's module hooks. They never wait for `next`, so they serve both on the main thread and on the hooks' own.
import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '@fig-deploy/inventory/text-file';
import { findModule, isFile } from './module-file.ts';
import { stripTypes } from './strip-types.ts';

const OWN_FOLDER = new URL('.', import.meta.url).href;
const MODULE_SYNTAX = /^\s*(import\s*[\w{*'"]|export[\s{*])/m;

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === 'fig-deploy') return { url: `${OWN_FOLDER}index.js`, shortCircuit: true };
  const { parentURL } = context;
  if (!/^\.\.?(\/|$)/.test(specifier) || !parentURL || !isUsers(parentURL)) return next(specifier, context);
  // As TypeScript and bundlers let people write them: `./lib`, and `./lib.js` for lib.ts.
  const path = fileURLToPath(new URL(specifier, parentURL));
  const file = isFile(path)
    ? undefined
    : (findModule(path) ?? findModule(path.replace(/\.m?js$/, '')) ?? findModule(join(path, 'index')));
  return file ? { url: pathToFileURL(file).href, shortCircuit: true } : next(specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!isUsers(url)) return next(url, context);
  const file = fileURLToPath(url);
  const read = (): string => decodeText(readFileSync(file), file);
  const module = (source: string) => ({ format: 'module', source, shortCircuit: true }) as const;
  switch (extname(file)) {
    case '.ts':
    case '.mts':
    case '':
      return module(stripTypes(read(), file));
    case '.mjs':
      return module(read());
    case '.js': {
      // Whatever the nearest package.json says, or if there is none.
      const source = read();
      return MODULE_SYNTAX.test(source) ? module(source) : next(url, context);
    }
    case '.json':
      // Only newer versions of Node give the conditions, and only those send `require` here.
      if (![...(context.conditions ?? ['import'])].includes('import')) return next(url, context);
      return context.importAttributes?.type
        ? { format: 'json', source: read(), shortCircuit: true }
        : module(`export default JSON.parse(${JSON.stringify(read())});`);
    default:
      return next(url, context);
  }
};

// A published package is left to Node, unless it ships TypeScript.
function isUsers(url: string): boolean {
  return (
    url.startsWith('file:') && !url.startsWith(OWN_FOLDER) && (!url.includes('/node_modules/') || /\.m?ts$/.test(url))
  );
}
