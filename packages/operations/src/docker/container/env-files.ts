import { type Host, OperationError } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { parsePairs } from '../arguments.ts';

/** The variables in env files on the host, read as Docker reads them: a value is all that follows the `=`. */
export async function readEnvFiles(host: Host, paths: readonly string[]): Promise<Record<string, string>> {
  const texts = await Promise.all(paths.map((path) => host.getFact(facts.files.FileContents, { path })));
  const lines = texts.flatMap((text, at) => {
    if (text === null) throw new OperationError(`The env file ${paths[at]} does not exist on the host.`);
    return text.split(/\r?\n/).map((line) => line.trimStart());
  });
  return parsePairs(lines.filter((line) => line.includes('=') && !line.startsWith('#')));
}
