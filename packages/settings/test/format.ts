import { loadFormat } from '../src/index.ts';

/** A file's format by its name, with `edit` taking what the operations take. */
export async function formatOf(name, path = `app.${name}`, dialect = undefined) {
  const warnings: string[] = [];
  const format = await loadFormat(name, {
    path,
    dialect,
    error: (message) => new Error(message),
    warn: (message) => void warnings.push(message),
  });
  const edit = (text, set, unset = []) => format.edit(text, { set, unset: unset.map((keys) => [keys].flat()) });
  return { read: format.read, edit, warnings };
}
