import Module from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { explainImportError } from './import-error.ts';

const HOOKS = new URL('hooks.js', import.meta.url).href;

let registered: Promise<void> | undefined;

/** Imports one of the user's files, in TypeScript or JavaScript. In it and all that it imports, 'fig-deploy' is this copy. */
export async function importUserModule(file: string): Promise<Record<string, unknown>> {
  const url = pathToFileURL(resolve(file)).href;
  // Run from source, the test runner's own loader does the work.
  if (import.meta.url.endsWith('.js')) registered ??= registerHooks();
  await registered;
  try {
    return await import(url);
  } catch (error) {
    throw await explainImportError(error, url, HOOKS);
  }
}

async function registerHooks(): Promise<void> {
  const loader = Module as unknown as {
    registerHooks?(hooks: unknown): void;
    _resolveFilename(request: string, ...rest: unknown[]): string;
  };
  if (loader.registerHooks) {
    loader.registerHooks(await import(HOOKS));
    return;
  }
  // Before Node 22.15, hooks need a thread of their own, and do not see `require`.
  Module.register(HOOKS);
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (request, ...rest) {
    return request === 'fig-deploy'
      ? fileURLToPath(new URL('index.js', HOOKS))
      : resolveFilename.call(this, request, ...rest);
  };
}
