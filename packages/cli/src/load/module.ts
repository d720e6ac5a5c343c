import Module from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

let registered = false;

/** Imports one of the user's files, in TypeScript or JavaScript. */
export async function importUserModule(file: string): Promise<Record<string, unknown>> {
  // Run from source, the test runner's own loader does the work.
  if (!registered && import.meta.url.endsWith('.js')) Module.register('./hooks.js', import.meta.url);
  registered = true;
  return import(pathToFileURL(resolve(file)).href);
}
