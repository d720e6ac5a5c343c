import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { type DeployFunction, didYouMean, isDeploy, UsageError } from '@fig-deploy/core';
import type { Specs } from '../arguments/deploy-arguments.ts';
import { importUserModule } from './module.ts';
import { findModule, MODULE_FILE } from './module-file.ts';
import { entriesOf } from './search-path.ts';

export interface LoadedDeploy {
  /** As the user named it. */
  readonly name: string;
  readonly file: string;
  readonly fn: DeployFunction;
  readonly description?: string;
  readonly args: Specs;
  readonly config: unknown;
}

/** Loads a deploy file, or a folder's deploy.ts. `inventory` is the word before it, for a hint when they are swapped. */
export async function loadDeploy(name: string, inventory?: string): Promise<LoadedDeploy> {
  const swapped = inventory && MODULE_FILE.test(inventory) && !/invent|hosts/i.test(basename(inventory));
  const order = swapped ? ` The inventory comes first: did you mean "fig-deploy ${name} ${inventory}"?` : '';
  const stats = statSync(name, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`There is no deploy file ${name}.${similar(name, inventory) || order}`);
  const found = stats.isDirectory() ? findModule(join(name, 'deploy')) : name;
  if (!found) throw new UsageError(`${name} is a folder with no deploy.ts in it.`);
  if (extname(found) !== '' && !MODULE_FILE.test(found)) {
    throw new UsageError(`${name} is not a deploy: a deploy file ends in .ts, .mts, .js or .mjs.${order}`);
  }
  // Its templates are beside the file itself, not beside a link to it on PATH.
  const file = realpathSync(found);
  const { default: fn, config } = await importUserModule(file);
  if (typeof fn !== 'function') {
    const advice = order || ' Add: export default deploy(({ host }) => { ... });';
    throw new UsageError(
      `${name} is not a deploy: its default export is ${fn === undefined ? 'missing' : 'not a function'}.${advice}`,
    );
  }
  const { description, args = {} } = isDeploy(fn) ? fn : {};
  return { name, file, fn: fn as DeployFunction, description, args, config };
}

function similar(name: string, inventory?: string): string {
  const folder = dirname(name);
  const files = entriesOf(folder).filter((entry) => MODULE_FILE.test(entry));
  const candidates = [
    ...files.map((entry) => join(folder, entry)),
    ...(inventory ? ['exec', 'fact', 'history', 'debug-inventory'] : []),
  ];
  const completed = findModule(name);
  return completed
    ? ` Did you mean "${completed}"?`
    : didYouMean(
        name,
        candidates.filter((other) => other !== inventory),
      );
}
