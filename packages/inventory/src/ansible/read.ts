import { extname, resolve } from 'node:path';
import { isPlainObject } from '@fig-deploy/core';
import { at, FileError, type Warn } from '../file-error.ts';
import { filesUnder, isFolder, statOf } from '../folders.ts';
import { parseDocument } from '../formats/document.ts';
import { parseExactJson } from '../formats/json.ts';
import { DOCUMENT_EXTENSIONS, formatOf, isModule, readTextFile } from '../read-file.ts';
import { runTool } from '../run-tool.ts';
import { readIni } from './ini.ts';
import { readStructured } from './structured.ts';
import type { Tree } from './tree.ts';

const NOT_INVENTORIES = /^((group|host)_(vars|data)|vars_plugins|node_modules)$/;
const SKIPPED_EXTENSIONS = ['.pyc', '.pyo', '.swp', '.bak', '.rpm', '.md', '.txt', '.rst', '.orig', '.cfg', '.retry'];
const STARTS_AS_DOCUMENT = /^(---|%YAML|\{|\[\s*(["[\]]|$)|- |[^\s=[]*[^\s=:]\s*:(\s|$))/;
const UNSUPPORTED: Readonly<Record<string, string>> = {
  '.py': 'Python inventories cannot be read. Write its groups in TypeScript: export const web = ["web1"];',
  '.toml': 'TOML inventories cannot be read. Convert it with `ansible-inventory -i <file> --list > hosts.json`.',
  '.csv': 'CSV cannot be read. Give one host a line, with variables as key=value after it.',
  '.cjs': 'CommonJS cannot be read. Name it .mjs, and export each group.',
  '.tfstate': "to read Terraform's state, put @terraform/ before its name.",
};

/** Reads an inventory file in any format but a module's, or a folder of them. */
export async function readInventory(tree: Tree, path: string, warn: Warn): Promise<void> {
  if (!isFolder(path)) return readFile(tree, path, warn, true);
  const wanted = (name: string): boolean =>
    !NOT_INVENTORIES.test(name) && !SKIPPED_EXTENSIONS.includes(extname(name)) && !isModule(name);
  for (const file of filesUnder(path, wanted)) await readFile(tree, file, warn, false);
}

async function readFile(tree: Tree, file: string, warn: Warn, named: boolean): Promise<void> {
  const read = await readTextFile(file);
  if (read.encrypted) tree.encryptedFiles.add(file);
  if (/^#! ?\//.test(read.text)) {
    // Naming the wrong folder must not run every program in it.
    if (!named) throw new FileError({ file }, 'a script is run only when it is named itself, not through its folder.');
    if (!((statOf(file)?.mode ?? 0) & 0o111)) throw new FileError({ file }, 'to run this script, make it executable.');
    return readScript(tree, file, warn);
  }
  const unsupported = UNSUPPORTED[formatOf(file)];
  if (unsupported) throw new FileError({ file }, unsupported);
  const firstLine = /^[^\S\n]*([^\s#;].*)/m.exec(read.text)?.[1] ?? '';
  if (DOCUMENT_EXTENSIONS.includes(formatOf(file)) || STARTS_AS_DOCUMENT.test(firstLine)) {
    readStructured(tree, await parseDocument(read, { ansible: true, warn }), file, warn);
  } else {
    readIni(tree, read.text, file);
  }
}

async function readScript(tree: Tree, file: string, warn: Warn): Promise<void> {
  const ask = async (...args: string[]): Promise<unknown> =>
    parseExactJson(await runTool(resolve(file), args, { warn }), `The output of ${file} ${args.join(' ')}`);
  const listed = await ask('--list');
  readStructured(tree, listed, file, warn);
  if (!isPlainObject(listed) || (isPlainObject(listed._meta) && listed._meta.hostvars)) return;
  for (const [host, from] of tree.hostFiles) {
    if (from !== file) continue;
    const variables = await ask('--host', host);
    if (isPlainObject(variables)) tree.setHostVariables(host, variables, { file });
    else
      warn(
        at({ file }, `what it prints for --host ${host} is not a JSON object, so the host gets no variables from it.`),
      );
  }
}
