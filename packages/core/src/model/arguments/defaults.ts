import { didYouMean } from '../../text/suggest.ts';
import type { Data } from '../connection/connector.ts';
import type { HostRecord } from '../inventory/host-record.ts';
import type { Config, ConfigOptions } from '../run/config.ts';
import type { AnyArg, Shape } from './arg.ts';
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

// Inventories use these words for their applications' settings, which must not start ending or repeating commands.
const NEEDS_UNDERSCORE = new Set(['timeout', 'retries', 'retryDelay', 'parallel']);
// As `env: 'production'` and a zone's `serial` show, these are ours only when the value fits.
const SHARED_WORDS = new Set(['env', 'serial']);

// Ansible's roles have private variables that start with _ too, so only these words count.
const LOOKS_GLOBAL =
  /^_(sudo|su_|su[A-Z]|doas|dzdo|use_?[Ss]u|use_?[Dd]zdo|preserve_?[SsDd]|shell_?[Ee]|success_?[Ee]|ignore_?[Ee]|continue_?[Oo]|retr(y|ies)|get_?[Pp]ty|(if|stdin|run_once|temp_dir)$)/;

/** The global argument that each key of a host's data stands for. */
const FROM_DATA = new Map(
  [...Object.values(CONFIG_DEFAULTS), 'successExitCodes', 'parallel', 'serial'].flatMap((name) =>
    spellings(name).map((key) => [key, name]),
  ),
);

const shape: Shape = GLOBAL_ARGUMENTS;

export type DefaultsConfig = Pick<ConfigOptions, keyof typeof CONFIG_DEFAULTS>;

/** The defaults for global arguments that a config sets. */
export function configSettings(config: Config): Settings {
  const entries = Object.entries(CONFIG_DEFAULTS).map(([key, name]) => [name, config[key as keyof DefaultsConfig]]);
  const inherited = config.INHERIT_ENV.map((name) => [name, process.env[name]]);
  const env = defined<string>([...inherited, ['TMPDIR', config.TEMP_DIR]]);
  return mergeSettings(Object.keys(env).length > 0 ? { env } : {}, defined(entries));
}

/** The defaults for global arguments that a host's data sets. The last layer to set one wins, however it spells it. */
export function dataSettings(hostName: string, record: HostRecord): Settings {
  const fromData: Data = {};
  const keys = record
    .layers()
    .flatMap(({ data }) => Object.keys(data).filter((key) => FROM_DATA.has(key) && data[key] !== undefined));
  for (const [name, key] of new Map(keys.map((key) => [FROM_DATA.get(key) as string, key]))) {
    const schema = shape[name] as AnyArg;
    const found = record.data()[key];
    // YAML and INI read a password or a user made of digits as a number.
    const given = schema.type === 'string' && Number.isSafeInteger(found) ? String(found) : found;
    const value = typeof given === 'string' ? schema.fromText(given) : given;
    if (SHARED_WORDS.has(key) && !('value' in schema.parse(value))) continue;
    fromData[name] = checkArgument(`The data of ${hostName}`, { [key]: schema }, key, value);
  }
  return fromData;
}

/** A warning for each key of a host's data that looks like a global argument, and that nothing reads. */
export function strayDataWarnings(record: HostRecord): string[] {
  const keys = record.layers().flatMap(({ data }) => Object.keys(data));
  return keys
    .filter((key) => LOOKS_GLOBAL.test(key) && !FROM_DATA.has(key))
    .map((key) => {
      const near = didYouMean(
        key,
        [...FROM_DATA.keys()].filter((known) => /^_[a-z_]+$/.test(known)),
      );
      const hint = key.includes('dzdo') ? ' There is no dzdo: use sudo, su or doas.' : near;
      return `The host data "${key}" has no effect.${hint}`;
    });
}

function defined<T>(entries: unknown[][]): Record<string, T> {
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function spellings(name: string): string[] {
  const snake = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return NEEDS_UNDERSCORE.has(name) ? [`_${name}`, `_${snake}`] : [name, `_${name}`, `_${snake}`, snake];
}
