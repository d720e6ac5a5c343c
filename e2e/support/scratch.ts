import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterExit } from './cleanup.ts';

export type Files = Record<string, string | Uint8Array>;

let root: string | undefined;

/** A new folder holding the given files, removed when this process ends. */
export function scratch(files: Files = {}): string {
  if (!root) {
    root = realpathSync(mkdtempSync(join(tmpdir(), 'fig-test-')));
    afterExit('chmod -R u+rwx "$1"; rm -rf "$1"', root);
  }
  const dir = mkdtempSync(join(root, 'd'));
  writeFiles(dir, files);
  return dir;
}

export function writeFiles(dir: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
}
