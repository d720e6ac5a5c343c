import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { didYouMean, UsageError } from '@fig-deploy/core';
import { distance } from 'fastest-levenshtein';
import { isFolder, namesIn, statOf } from './folders.ts';
import { isModule } from './read-file.ts';

const EXTENSION = /\.([cm]?[jt]sx?|ya?ml|json|ini|txt|toml|cfg|conf|csv|lst|list|inv|tfstate|age)$/i;
const USUAL_NAME = /^(inventory|inventories|hosts)(\.\w+)?$|\.(py|sh)$/i;
const LONG_NAME = 6;

/** Whether a word can only be meant as a file. */
export function isPath(word: string): boolean {
  return !word.startsWith('@') && (/[/\\]/.test(word) || EXTENSION.test(word));
}

export function missingFile(path: string): UsageError {
  const folder = dirname(path);
  const hint = didYouMean(
    path,
    namesIn(folder).map((name) => join(folder, name)),
  );
  return new UsageError(`There is no inventory file ${path}.${hint}`);
}

/** Refuses a lone word that names no file but is probably meant to, so that it is never connected to. */
export function refuseMistypedFile(word: string): void {
  if (/[@:[]/.test(word)) return;
  const near = nearbyNames().find((name) => isNear(word, name) && mayBeInventory(name));
  if (!near && !USUAL_NAME.test(word)) return;
  const hint = near ? ` Did you mean "${near}"?` : '';
  throw new UsageError(`There is no inventory file ${word}.${hint} For a host of that name, add a comma: ${word},`);
}

// A folder that may be entered but not listed is no reason to refuse a host.
function nearbyNames(): string[] {
  try {
    return namesIn('.');
  } catch {
    return [];
  }
}

function isNear(word: string, name: string): boolean {
  const [typed, whole] = [word.toLowerCase(), name.toLowerCase()];
  const stem = whole.replace(EXTENSION, '');
  const letters = (text: string): string => [...text].sort().join('');
  if (typed === stem || typed.replace(/\.\w*$/, '') === stem || letters(typed) === letters(whole)) return true;
  const allowed = Math.max(typed.length, stem.length) >= LONG_NAME ? 2 : 1;
  return distance(typed, whole) <= allowed || (allowed > 1 && distance(typed, stem) <= allowed);
}

function mayBeInventory(path: string): boolean {
  if (isFolder(path)) return namesIn(path).some((name) => /^(hosts|inventory|group_vars)\b/.test(name));
  if (!statOf(path)?.isFile()) return false;
  // `fig-deploy web web.ts` names a host and its deploy.
  if (isModule(path)) return !/^export default (?![[{])/m.test(readFileSync(path, 'utf8'));
  return EXTENSION.test(path) || !basename(path).includes('.');
}
