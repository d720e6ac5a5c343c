import { lstatSync, readdirSync, readlinkSync } from 'node:fs';
import type { State } from '@fig-deploy/core';
import { fnmatch } from '@fig-deploy/core';
import { decodeText, modeText } from '@fig-deploy/facts';
import type { WantedItem, WantedTree } from '../tree/wanted.ts';
import { localContent, reading } from './local-content.ts';

export interface Exclusions {
  readonly exclude: readonly string[];
  readonly excludeDir: readonly string[];
}

/** Whether a relative path is left out. A link may stand for a directory, so it counts as one. */
export function exclusionTest({ exclude, excludeDir }: Exclusions): (name: string, isDirectory: boolean) => boolean {
  const anything = exclude.map((pattern) => fnmatch(pattern));
  const directories = excludeDir.map((pattern) => fnmatch(pattern));
  return (name, isDirectory) =>
    anything.some((matches) => matches(name) || matches(name.slice(name.lastIndexOf('/') + 1))) ||
    (isDirectory && directories.some((matches) => matches(name)));
}

/** The exclusions that `find -path` reads exactly as we do, so that the host need not list what is under them. */
export function prunePatterns({ exclude, excludeDir }: Exclusions): string[] {
  const plainNames = exclude.filter((pattern) => !/[*/]/.test(pattern)).map((name) => `*/${name}`);
  return [...excludeDir, ...exclude, ...plainNames].filter((pattern) => !/[?[\\]/.test(pattern));
}

/** A local folder as a tree. Links are kept as links. For the first plan, all hosts share one walk; after it, a person may have changed the folder. */
export function walkLocal(state: State, root: string, { exclude, excludeDir }: Exclusions): WantedTree {
  const walk = (): WantedTree => {
    const tree = new Map<string, WantedItem>();
    addFolder(state, tree, root, '', exclusionTest({ exclude, excludeDir }));
    return tree;
  };
  return state.stage === 'Execute' || state.steps.length > 0
    ? walk()
    : state.shared(`files.walk ${JSON.stringify([root, exclude, excludeDir])}`, walk);
}

function addFolder(
  state: State,
  tree: Map<string, WantedItem>,
  folder: string,
  prefix: string,
  excluded: ReturnType<typeof exclusionTest>,
): void {
  for (const entry of namesInFolder(folder).sort()) {
    const [name, path] = [prefix + entry, `${folder}/${entry}`];
    const stats = reading(path, (at) => lstatSync(at));
    if (excluded(name, !stats.isFile())) continue;
    const mode = modeText(stats.mode);
    if (stats.isFile()) {
      tree.set(name, { type: 'file', mode, content: localContent(state, { path, stats }) });
    } else if (stats.isDirectory()) {
      tree.set(name, { type: 'directory', mode });
      addFolder(state, tree, path, `${name}/`, excluded);
    } else if (stats.isSymbolicLink()) {
      tree.set(name, { type: 'link', target: decodeText(reading(path, (at) => readlinkSync(at, 'buffer'))) });
    } else {
      state.warn(`${path} is not a file, a folder or a link, so it is left out.`);
    }
  }
}

function namesInFolder(folder: string): string[] {
  const names = reading(folder, (at) => readdirSync(at));
  const mangled = names.some((name) => name.includes('\ufffd'));
  return mangled ? reading(folder, (at) => readdirSync(at, 'buffer')).map(decodeText) : names;
}
