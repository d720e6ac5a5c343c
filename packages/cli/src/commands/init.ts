import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { quote, toError, UsageError } from '@fig-deploy/core';
import { findModule } from '../load/module-file.ts';
import { bold, cyan, dim, indented } from '../output/text.ts';
import { EXIT } from '../run/exit-codes.ts';
import { type Command, parse } from './command.ts';
import { starterFiles } from './starter.ts';

// A project that has these already can keep them.
const OPTIONAL = new Set(['config.ts', 'package.json', 'tsconfig.json', '.gitignore']);

export const init: Command = {
  name: 'init',
  inventory: false,
  usage: 'init [folder]',
  summary: 'Start a project that runs on this machine',
  details: 'It never overwrites a file.',
  groups: [],
  async run(invocation) {
    const { screen } = invocation;
    const { words, tail, flags } = parse(invocation);
    const [folder = '.', extra] = [...words, ...tail];
    if (extra !== undefined) throw new UsageError('init takes one folder at most.');
    const files = Object.entries(starterFiles(folder));
    // A config.ts would hide a config.js.
    const exists = (name: string): boolean =>
      existsSync(join(folder, name)) || (name === 'config.ts' && findModule(join(folder, 'config')) !== undefined);
    const taken = files.map(([name]) => name).filter(exists);
    const clash = taken.find((name) => !OPTIONAL.has(name));
    if (clash)
      throw new UsageError(`${join(folder, clash)} exists already, so nothing was written. Name another folder.`);

    const created = files
      .filter(([name]) => !taken.includes(name))
      .map(([name, content]) => create(join(folder, name), content));
    const enter = folder === '.' ? [] : [`cd ${quote(folder.startsWith('-') ? `./${folder}` : folder)}`];
    const next = [...enter, 'fig-deploy inventory.ts deploy.ts --dry --diff', 'fig-deploy inventory.ts deploy.ts'];
    if (flags.json) screen.document({ created });
    else {
      screen.print('stdout', [
        bold('Created'),
        ...indented([...created, ...taken.map((name) => dim(`(kept your ${name})`))], 2),
        '',
        bold('Preview it, then apply it'),
        ...indented(
          next.map((line) => cyan(line)),
          2,
        ),
      ]);
    }
    return EXIT.success;
  },
};

function create(file: string, content: string): string {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: 'wx' });
    return file;
  } catch (error) {
    throw new UsageError(`Cannot create ${file}: ${toError(error).message}`);
  }
}
