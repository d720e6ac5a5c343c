import { type Data, isPlainObject } from '@fig-deploy/core';
import { FileError, type Warn } from '../file-error.ts';
import { formatOf, readTextFile, type TextFile } from '../read-file.ts';
import { markSecret, sourceOf } from '../secret-values.ts';
import { isJson, parseExactJson, parseJson } from './json.ts';

export interface DocumentOptions {
  /** Whether `!vault` and `!unsafe` are allowed, and values keep the types that JavaScript lacks. */
  readonly ansible: boolean;
  readonly warn: Warn;
}

/** Some data, and where it was written. */
export interface Layer {
  readonly source: string;
  readonly data: Data;
}

/** Parses JSON or YAML. JSON is tried first whatever the name, because YAML 1.1 reads `1e3` differently. */
export async function parseDocument({ file, text, encrypted }: TextFile, options: DocumentOptions): Promise<unknown> {
  try {
    const exact = options.ansible;
    if (formatOf(file) === '.json' || isJson(text)) return (exact ? parseExactJson : parseJson)(text, file);
    const { parseExactYaml, parseYaml } = await import('./yaml.ts');
    return (exact ? parseExactYaml : parseYaml)(text, file, options);
  } catch (error) {
    if (!encrypted || !(error instanceof FileError)) throw error;
    throw new FileError(error.place, 'the decrypted text cannot be parsed. The cause is withheld, as it may quote it.');
  }
}

/** Reads a JSON or YAML file of keys and values. */
export async function readLayer(file: string, options: DocumentOptions): Promise<Layer> {
  const read = await readTextFile(file);
  const data = (await parseDocument(read, options)) ?? {};
  if (!isPlainObject(data)) throw new FileError({ file }, 'a data file must hold keys and values, such as `port: 80`.');
  if (read.encrypted) markSecret(data);
  return { source: sourceOf(read), data };
}
