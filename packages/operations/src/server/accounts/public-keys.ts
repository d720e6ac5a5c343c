import { ArgumentError } from '@fig-deploy/core';
import { findLocal, searchPath } from '../../files/local/find-local.ts';
import { fileContent } from '../../files/local/local-content.ts';
import { keyIn } from '../config-text/authorized-keys.ts';

/** The lines for authorized_keys, from keys and from local files of keys. An error never repeats what may be private. */
export function readPublicKeys(entries: readonly string[], directories: readonly string[]): string[] {
  return entries.flatMap((entry, at) => {
    const isText = /\n|\sAAAA/.test(entry);
    const file = isText ? undefined : findLocal(entry, searchPath(directories));
    if (!isText && !file)
      throw new ArgumentError(
        `publicKeys: ${JSON.stringify(entry.slice(0, 80))} is neither a public key nor a local file.`,
      );
    const text = file ? Buffer.from(fileContent(file).read()).toString() : entry;
    const source = file?.path ?? `publicKeys[${at}]`;
    if (text.includes('PRIVATE KEY-----'))
      throw new ArgumentError(`${source} is a private key. Give the .pub file instead.`);

    const lines = text.split('\n').map((line) => line.trim());
    const isKeyLine = (line: string): boolean => line !== '' && !line.startsWith('#');
    const broken = lines.findIndex((line) => isKeyLine(line) && !keyIn(line));
    if (broken >= 0)
      throw new ArgumentError(`Line ${broken + 1} of ${source} is not a whole OpenSSH public key. Was it cut short?`);
    if (!lines.some(isKeyLine)) throw new ArgumentError(`${source} holds no public key.`);
    return lines.filter(isKeyLine);
  });
}
