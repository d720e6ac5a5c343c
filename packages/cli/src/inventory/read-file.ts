import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { toError, UsageError } from '@fig-deploy/core';
import { asciiText, decrypt, isEncrypted } from '@fig-deploy/operations/encryption';
import { decodeText } from '../text-file.ts';
import { isVault, openVault } from './ansible/vault.ts';
import { FileError } from './file-error.ts';
import { LIMITS, MIB } from './limits.ts';

export interface TextFile {
  readonly file: string;
  readonly text: string;
  readonly encrypted: boolean;
}

export const MODULE_EXTENSIONS = ['.ts', '.mts', '.js', '.mjs'];
export const DOCUMENT_EXTENSIONS = ['.yml', '.yaml', '.json'];

/** Reads an inventory or a data file, decrypting it in memory if it needs that. */
export async function readTextFile(file: string): Promise<TextFile> {
  const bytes = await readBytes(file);
  const content = await decrypted(bytes, file);
  return { file, text: decode(content ?? bytes, file), encrypted: content !== undefined };
}

/** The content of a file in the format of age or of Ansible Vault, or `undefined` for any other. */
export async function decrypted(bytes: Uint8Array, file: string): Promise<Uint8Array | undefined> {
  if (isEncrypted(bytes)) return decrypt(bytes, file);
  return isVault(asciiText(bytes.subarray(0, 256))) ? openVault(decode(bytes, file), file) : undefined;
}

/** The extension that tells the format: `.yml` for `all.YML.age`. */
export function formatOf(file: string): string {
  return extname(file.replace(/\.age$/, '')).toLowerCase();
}

export function isModule(file: string): boolean {
  return MODULE_EXTENSIONS.includes(formatOf(file));
}

export function decode(bytes: Uint8Array, file: string): string {
  try {
    return decodeText(bytes, file);
  } catch (error) {
    throw new UsageError(toError(error).message);
  }
}

async function readBytes(file: string): Promise<Buffer> {
  try {
    if ((await stat(file)).size <= LIMITS.fileMiB * MIB) return await readFile(file);
  } catch (error) {
    throw new FileError({ file }, `cannot be read (${toError(error).message.replace(/, \w+( '.*')?$/, '')}).`);
  }
  throw new FileError({ file }, `is larger than the limit of ${LIMITS.fileMiB} MiB.`);
}
