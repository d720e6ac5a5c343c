import { join } from 'node:path';
import type { Warn } from '../file-error.ts';
import { filesUnder, isFolder, namesIn } from '../folders.ts';
import { type Layer, readLayer } from '../formats/document.ts';
import { DOCUMENT_EXTENSIONS, formatOf } from '../read-file.ts';

const EXTENSIONS = ['', ...DOCUMENT_EXTENSIONS];

/** Reads a group_vars/ or host_vars/ folder: for each name, the first file or folder that is called after it. */
export async function readVarsFolder(
  folder: string,
  names: Iterable<string>,
  warn: Warn,
): Promise<Map<string, Layer[]>> {
  const present = new Set(namesIn(folder));
  const found = new Map<string, Layer[]>();
  for (const name of present.size > 0 ? names : []) {
    const entriesOf = (suffix: string): string[] =>
      EXTENSIONS.map((extension) => name + extension + suffix).filter((entry) => present.has(entry));
    const [first, ...shadowed] = entriesOf('');
    for (const entry of shadowed)
      warn(`${join(folder, entry)} is ignored, as it is by Ansible, because ${first} exists.`);
    const layers: Layer[] = [];
    for (const entry of [...(first ? [first] : []), ...entriesOf('.age')]) {
      const path = join(folder, entry);
      for (const file of isFolder(path) ? filesUnder(path, holdsVariables) : [path]) {
        layers.push(await readLayer(file, { ansible: true, warn }));
      }
    }
    found.set(name, layers);
  }
  return found;
}

function holdsVariables(name: string, nested: boolean): boolean {
  return nested ? !name.includes('.') : EXTENSIONS.includes(formatOf(name));
}
