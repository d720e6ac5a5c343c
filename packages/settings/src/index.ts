import { type FileOptions, type Parser, Refusal, type Request } from './document.ts';
import { editText } from './edit.ts';
import type { EnvDialectName } from './env/dialects.ts';
import { parseEnv } from './env/document.ts';
import type { IniDialectName } from './ini/dialect.ts';
import { iniParser } from './ini/document.ts';
import { lineNumber } from './text.ts';
import { type Setting, type Settings, settingOf } from './value.ts';

export type { EnvDialectName, IniDialectName, Request, Setting, Settings };

export type FormatName = 'json' | 'yaml' | 'toml' | 'ini' | 'env';

export interface FormatOptions extends FileOptions<IniDialectName | EnvDialectName> {
  /** Makes the error for a text that cannot be read or edited. The message starts with the path and the line. */
  readonly error: (message: string) => Error;
}

/** Pure functions on the text of one file. */
export interface Format {
  read(text: string): Setting;
  edit(text: string, request: Request): string;
}

const BOM = '\ufeff';

export async function loadFormat(name: FormatName, options: FormatOptions): Promise<Format> {
  const parserFor = await loadParser(name, options);

  /** Runs `work` on the text without its BOM, and with LF for line ends if it has only CRs. */
  function open<T>(whole: string, work: (text: string, restore: (text: string) => string) => T): T {
    const bom = whole.startsWith(BOM) ? BOM : '';
    const usesCr = whole.includes('\r') && !whole.includes('\n');
    const text = usesCr ? whole.slice(bom.length).replaceAll('\r', '\n') : whole.slice(bom.length);
    try {
      if (text.includes('\0'))
        throw new Refusal('there is a NUL here. Is the file binary, or in UTF-16?', text.indexOf('\0'));
      return work(text, (edited) => bom + (usesCr ? edited.replaceAll('\n', '\r') : edited));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const line =
        error.offset === undefined ? '' : `:${lineNumber(text, Math.min(error.offset, text.trimEnd().length))}`;
      throw options.error(`${options.path}${line}: ${error.message}`);
    }
  }

  return {
    read: (whole) => open(whole, (text) => settingOf(parserFor(text, {})(text).value)),
    edit: (whole, request) =>
      open(whole, (text, restore) => restore(editText(parserFor(text, request.set), text, request, options.warn))),
  };
}

async function loadParser(name: FormatName, options: FormatOptions): Promise<(text: string, set: Settings) => Parser> {
  if (name === 'ini') return (text, set) => iniParser(text, set, options as FileOptions<IniDialectName>);
  if (name === 'env') return () => (text) => parseEnv(text, options as FileOptions<EnvDialectName>);
  const parser =
    name === 'json'
      ? (await import('./json.ts')).parseJson
      : name === 'yaml'
        ? (await import('./yaml/document.ts')).parseYaml
        : (await import('./toml/document.ts')).parseToml;
  return () => parser;
}
