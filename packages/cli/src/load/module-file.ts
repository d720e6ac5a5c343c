import { statSync } from 'node:fs';

export const MODULE_FILE = /\.m?[jt]s$/;

/** The file that is `base` with one of the module extensions. */
export function findModule(base: string): string | undefined {
  return ['.ts', '.mts', '.js', '.mjs'].map((extension) => base + extension).find(isFile);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
