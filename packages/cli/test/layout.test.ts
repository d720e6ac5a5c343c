import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../../../scripts/reference/source.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const importsOf = (path) => ts.preProcessFile(read(path), true, true).importedFiles.map(({ fileName }) => fileName);

test.each([
  ['core', []],
  ['connectors', ['core']],
  ['facts', ['core']],
  ['templates', ['core']],
  ['encryption', ['core']],
  ['inventory', ['core', 'encryption', 'templates']],
  ['operations', ['core', 'encryption', 'facts', 'templates']],
  ['cli', ['connectors', 'core', 'encryption', 'facts', 'inventory', 'operations']],
])('%s imports only %j', (name, allowed) => {
  const used = globSync(`packages/${name}/src/**/*.ts`, { cwd: ROOT }).flatMap((path) =>
    importsOf(path).map((target) => {
      if (target === 'fig-deploy') return target;
      const [, other] =
        /^(?:@fig-deploy|packages)\/(\w+)/.exec(target.startsWith('.') ? join(dirname(path), target) : target) ?? [];
      return other;
    }),
  );
  expect([...new Set(used)].filter((other) => other && other !== name).sort()).toEqual(allowed);
});
