import type { Data } from '../connection/connector.ts';
import type { Config } from '../state/config.ts';
import type { Shape } from './arg.ts';
import { checkArgument } from './check.ts';
import { GLOBAL_ARGUMENTS, mergeSettings, type Settings } from './global.ts';

/** The config key that gives each global argument its default. */
export const CONFIG_DEFAULTS = {
  SUDO: 'sudo',
  SUDO_USER: 'sudoUser',
  SUDO_PASSWORD: 'sudoPassword',
  USE_SUDO_LOGIN: 'useSudoLogin',
  PRESERVE_SUDO_ENV: 'preserveSudoEnv',
  SU_USER: 'suUser',
  SU_PASSWORD: 'suPassword',
  USE_SU_LOGIN: 'useSuLogin',
  PRESERVE_SU_ENV: 'preserveSuEnv',
  SU_SHELL: 'suShell',
  DOAS: 'doas',
  DOAS_USER: 'doasUser',
  DOAS_PASSWORD: 'doasPassword',
  ENV: 'env',
  CHDIR: 'chdir',
  SHELL: 'shellExecutable',
  TIMEOUT: 'timeout',
  GET_PTY: 'getPty',
  IGNORE_ERRORS: 'ignoreErrors',
  CONTINUE_ON_ERROR: 'continueOnError',
  RETRY: 'retries',
  RETRY_DELAY: 'retryDelay',
} as const;

const FROM_DATA = [...Object.values(CONFIG_DEFAULTS), 'successExitCodes', 'parallel', 'serial'];

// Inventories use these words for their applications' settings, which must not start ending or repeating commands.
const NEEDS_UNDERSCORE = new Set(['timeout', 'retries', 'retryDelay', 'parallel']);
// As `env: 'production'` and a zone's `serial` show, these are ours only when the value fits.
const SHARED_WORDS = new Set(['env', 'serial']);

const shape: Shape = GLOBAL_ARGUMENTS;

/** The global arguments that a host's operations start from: the config's, under the host's data. */
export function defaultSettings(config: Config, hostName: string, data: Readonly<Data>): Settings {
  const fromConfig: Data = {};
  for (const [key, name] of Object.entries(CONFIG_DEFAULTS)) {
    const value = config[key as keyof typeof CONFIG_DEFAULTS];
    if (value !== undefined) fromConfig[name] = value;
  }
  const fromData: Data = {};
  for (const name of FROM_DATA) {
    const key = spellings(name).find((candidate) => data[candidate] !== undefined);
    const schema = shape[name];
    if (key === undefined || !schema) continue;
    const given = data[key];
    const value = typeof given === 'string' ? schema.fromText(given) : given;
    if (SHARED_WORDS.has(key) && !('value' in schema.parse(value))) continue;
    fromData[name] = checkArgument(`The data of ${hostName}`, { [key]: schema }, key, value);
  }
  return mergeSettings(fromConfig, fromData);
}

function spellings(name: string): string[] {
  const snake = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return NEEDS_UNDERSCORE.has(name) ? [`_${name}`, `_${snake}`] : [name, `_${name}`, `_${snake}`, snake];
}
