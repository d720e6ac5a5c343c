import { arg, type FactContext, FactError, fact } from '@fig-deploy/core';
import type { Format, FormatName, FormatOptions } from '@fig-deploy/settings';
import { FileContents } from './contents.ts';
import { PATH } from './stat.ts';

export type { FormatName, Settings } from '@fig-deploy/settings';

// biome-ignore lint/suspicious/noExplicitAny: as with JSON.parse, only the caller knows what a file holds
type Parsed = any;

export const INI_DIALECT = {
  /** Whose rules for quotes, comments and names apply. By default they are told from the path and the sections. */
  dialect: arg.oneOf('plain', 'mysql', 'php', 'systemd', 'git', 'python').optional(),
};

export const ENV_DIALECT = {
  /** Who reads the file. By default `'dotenv'` for `.env` and `.env.*`, and else `'sh'`. Docker's `--env-file` needs `'docker'`, since it keeps quotes. */
  dialect: arg.oneOf('sh', 'systemd', 'dotenv', 'docker').optional(),
};

/** The value of a JSON file, which may have comments, or `null` if there is no file. An integer too large for a number is a bigint. */
export const Json = fact({ name: 'files.Json', args: PATH, derive: reader<Parsed>('json') });

/** The value of a YAML file as version 1.2 reads it, with aliases and `<<` resolved, or `null` if there is no file. */
export const Yaml = fact({ name: 'files.Yaml', args: PATH, derive: reader<Parsed>('yaml') });

/** The value of a TOML file, or `null` if there is no file. A time with an offset is a Date, and one without is text. */
export const Toml = fact({ name: 'files.Toml', args: PATH, derive: reader<Record<string, Parsed>>('toml') });

/** An INI file's keys by section, or `null` if there is no file. A value is text; a repeated key gives a list, and one that stands alone `true`. */
export const Ini = fact({
  name: 'files.Ini',
  args: { ...PATH, ...INI_DIALECT },
  derive: reader<Record<string, Parsed>>('ini'),
});

/** An env file's variables without their quotes, or `null` if there is no file. Nothing is expanded. */
export const Env = fact({
  name: 'files.Env',
  args: { ...PATH, ...ENV_DIALECT },
  derive: reader<Record<string, string>>('env'),
});

/** The parsers are loaded on first use. */
export async function loadFormat(name: FormatName, options: FormatOptions): Promise<Format> {
  return (await import('@fig-deploy/settings')).loadFormat(name, options);
}

function reader<T>(
  name: FormatName,
): (args: Pick<FormatOptions, 'path' | 'dialect'>, context: FactContext) => Promise<T | null> {
  return async (args, { host }) => {
    const text = await host.getFact(FileContents, { path: args.path });
    if (text === null) return null;
    return (await loadFormat(name, { ...args, error: (message) => new FactError(message) })).read(text) as T;
  };
}
