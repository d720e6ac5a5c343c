import { existsSync, realpathSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { Filters } from '../../filters/filter.ts';
import { fail } from '../../template-error.ts';
import { asText, textOf } from '../../values/markup.ts';
import { takes } from '../../values/signature.ts';
import { listOf } from '../../values/value.ts';
import { withHome } from '../lookups/lookup.ts';

/** As in Ansible, a path that is looked at is one on the controller. */
export const PATH_FILTERS: Filters = {
  path_join: takes('', (paths) => textOf(paths) ?? listOf(paths).map(asText).reduce(append)),
  expanduser: takes('', (path) =>
    /^~[^/]/.test(asText(path)) ? fail("Another user's home is not known.") : withHome(asText(path)),
  ),
  realpath: takes('', (path) =>
    asText(path)
      .split('/')
      .reduce((folder, name) => real(resolve(folder, name)), asText(path).startsWith('/') ? '/' : process.cwd()),
  ),
  relpath: takes('start?', (path, start = '.') => posix.relative(asText(start), asText(path)) || '.'),
};

// Not `join`, which would tidy the path.
function append(head: string, part: string): string {
  if (part.startsWith('/')) return part;
  return head === '' || head.endsWith('/') ? head + part : `${head}/${part}`;
}

function real(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}
