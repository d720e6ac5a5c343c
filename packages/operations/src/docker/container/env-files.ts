import { type OperationContext, OperationError } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { parsePairs } from '../arguments.ts';

/** The variables in env files on the host, read as Docker reads them: a value is all that follows the `=`. */
export async function readEnvFiles(
  { host, state }: OperationContext,
  paths: readonly string[],
): Promise<Record<string, string>> {
  const texts = await Promise.all(paths.map((path) => host.getFact(facts.files.FileContents, { path })));
  const lines = texts.flatMap((text, at) => {
    if (text === null) throw new OperationError(`The env file ${paths[at]} does not exist on the host.`);
    const lines = text.split(/\r?\n/).map((line) => line.trimStart());
    const bare = lines.findIndex((line) => /^[^#=][^=]*$/.test(line));
    if (bare >= 0) state.warn(`Line ${bare + 1} of ${paths[at]} has no \`=\`, so it sets no variable.`, host);
    return lines;
  });
  return parsePairs(lines.filter((line) => line.includes('=') && !line.startsWith('#')));
}
