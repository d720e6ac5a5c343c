import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  CONFIG_DEFAULTS,
  CONFIG_KEYS,
  type ConfigOptions,
  checkArguments,
  type Data,
  isPlainObject,
  toError,
  UsageError,
} from '@fig-deploy/core';
import type { LoadedDeploy } from './deploy.ts';
import { importUserModule } from './module.ts';
import { findModule } from './module-file.ts';
import { requirePackages, requireVersion } from './requirements.ts';

/** The `named` file, or else the first config.ts in `folders`. */
export async function loadConfig(
  named: string | undefined,
  folders: readonly string[] = ['.'],
): Promise<ConfigOptions> {
  if (named !== undefined && !existsSync(named)) throw new UsageError(`--config ${named}: there is no such file.`);
  const file = named ?? folders.map((folder) => findModule(join(folder, 'config'))).find(Boolean);
  if (!file) return {};
  const { default: main, config, ...keys } = await importUserModule(file);
  // A deploy may be called config.ts too.
  if (typeof main === 'function' && named === undefined) return {};
  return check(main ?? config ?? keys, resolve(file));
}

/**
 * Lays the deploys' own `config` over the config file's. A default for operations, such as SUDO, holds for its own
 * deploy alone; the other keys hold for the run.
 */
export async function withDeployConfigs(
  base: ConfigOptions,
  deploys: readonly LoadedDeploy[],
): Promise<{ run: ConfigOptions; each: ConfigOptions[] }> {
  const each = await Promise.all(deploys.map(({ config, file }) => check(config ?? {}, file)));
  const run: Data = { ...base };
  for (const key of new Set(each.flatMap(Object.keys))) {
    const values = each.map((config) => config[key]);
    const value = values.find((given) => given !== undefined);
    const other = values.findIndex((given) => given !== undefined && !isDeepStrictEqual(given, value));
    if (Array.isArray(value)) {
      run[key] = [...new Set([run[key], ...values].flatMap((list) => list ?? []))];
    } else if (key in CONFIG_DEFAULTS) {
      if (other < 0 && !values.includes(undefined))
        run[key] = key === 'ENV' ? Object.assign({}, run[key], value) : value;
    } else if (other < 0) {
      run[key] = value;
    } else {
      const names = `${deploys[values.indexOf(value)]?.name} and ${deploys[other]?.name}`;
      throw new UsageError(`${names} set ${key} differently, and a run has only one. Run them one after the other.`);
    }
  }
  return { run, each };
}

async function check(given: unknown, file: string): Promise<Data> {
  try {
    if (!isPlainObject(given)) throw new UsageError('The config must be an object, such as { SUDO: true }.');
    // First: a key that this version does not know is best explained by the version.
    if (typeof given.REQUIRE_FIG_DEPLOY_VERSION === 'string') await requireVersion(given.REQUIRE_FIG_DEPLOY_VERSION);
    const checked: Data = checkArguments('config', CONFIG_KEYS, given);
    await requirePackages(checked.REQUIRE_PACKAGES as string[], dirname(file));
    const { REQUIRE_FIG_DEPLOY_VERSION: _, ...settings } = given;
    return Object.fromEntries(
      Object.keys(settings).flatMap((key) => (given[key] === undefined ? [] : [[key, checked[key]]])),
    );
  } catch (error) {
    throw new UsageError(toError(error).message, { location: { file, line: 0 } });
  }
}
