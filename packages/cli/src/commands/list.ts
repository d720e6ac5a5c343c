import { UsageError } from '@fig-deploy/core';
import { loadDeploy } from '../load/deploy.ts';
import { namedDeploys, searchPath } from '../load/search-path.ts';
import { place, shortPath, toProblem } from '../output/error.ts';
import { bold, columns, cyan, indented, linesOf, red } from '../output/text.ts';
import { EXIT } from '../run/exit-codes.ts';
import { type Command, parse } from './command.ts';

export const list: Command = {
  name: 'list',
  inventory: false,
  usage: 'list',
  summary: 'Show the deploys that "run" knows by name',
  details:
    'A deploy is <name>.ts or <name>/deploy.ts in ./deploys, ~/.config/fig-deploy/deploys or /etc/fig-deploy/deploys; the first one found counts. FIG_DEPLOY_PATH, a list of folders with colons between, replaces these. Each file is imported to read its description.',
  groups: [],
  async run(invocation) {
    const { screen } = invocation;
    const { words, flags } = parse(invocation);
    if (words.length > 0) throw new UsageError('list takes no arguments.');
    const deploys = [];
    for (const found of namedDeploys()) deploys.push({ ...found, ...(await describe(found.file)) });
    const folders = searchPath();
    if (flags.json) screen.document({ path: folders, deploys });
    else if (deploys.length === 0)
      screen.print('stderr', ['There is no deploy in any of these folders:', ...indented(folders.map(shortPath), 2)]);
    for (const folder of flags.json ? [] : folders) {
      const rows = deploys
        .filter((found) => found.folder === folder)
        .map(({ name, description = '', error }) => [
          cyan(name),
          error ? red(linesOf(error)[0]) : linesOf(description.trim())[0],
        ]);
      if (rows.length > 0) screen.print('stdout', [bold(shortPath(folder)), ...indented(columns(rows), 2)]);
    }
    return EXIT.success;
  },
};

// One broken file must not hide the rest.
async function describe(file: string): Promise<{ description?: string; error?: string }> {
  try {
    return { description: (await loadDeploy(file)).description };
  } catch (error) {
    const { message, location } = toProblem(error);
    return { error: location ? `${place(location)}  ${message}` : message };
  }
}
