import { ArgumentError, didYouMean, type GlobalArguments, type OperationHandle } from '@fig-deploy/core';
import { lastName } from '@fig-deploy/facts';
import { directory } from './directory.ts';
import { file } from './file.ts';
import { link } from './link.ts';
import { put } from './put.ts';
import { remove } from './remove.ts';
import { template } from './template.ts';

/** What an item makes of its path. */
export type BuilderAction = 'template' | 'copy' | 'directory' | 'exists' | 'symlink' | 'link' | 'absent';

/** One path for `files.builder`. It takes the global arguments too, such as `notify` and `if`. */
export interface BuilderItem extends GlobalArguments {
  /** The path on the host. */
  path: string;
  /** By default `template`. `exists` makes an empty file, `link` a hard link, and `absent` removes even a directory. */
  action?: BuilderAction;
  /** The template or local file, by default named as `path` (with `.j2` for a template); or a link's target. */
  src?: string;
  /** The owner, by name or uid. */
  user?: string | number;
  /** The group, by name or gid. */
  group?: string | number;
  /** The permissions, such as `'644'` or `'a=rX,u+w'`. */
  mode?: string;
  /** Template variables. They are merged with those of `defaults`. */
  data?: Readonly<Record<string, unknown>>;
  /** A command that checks new content, with `%s` for its path. */
  validate?: string;
}

// Each action drops the keys that mean nothing to it, since `defaults` are shared. Unknown keys go on to be refused.
const ACTIONS: Readonly<Record<BuilderAction, (item: Omit<BuilderItem, 'action'>) => OperationHandle>> = {
  template: ({ path, ...rest }) => template({ ...rest, dest: path }),
  copy: ({ path, src = lastName(path), data, ...rest }) => put({ ...rest, src, dest: path }),
  directory: ({ src, data, validate, ...rest }) => directory(rest),
  exists: ({ src, data, validate, ...rest }) => file(rest),
  symlink: ({ src, data, validate, mode, ...rest }) => link({ ...rest, target: src }),
  link: ({ src, data, validate, mode, ...rest }) => link({ ...rest, target: src, symbolic: false }),
  absent: ({ src, data, validate, mode, user, group, ...rest }) => remove({ ...rest, recursive: true }),
};

/**
 * Lays out many paths at once. Each item becomes an operation of its own, and their handles are returned in order.
 * @example
 * files.builder({
 *   defaults: { user: 'app', mode: 'a=rX,u+w' },
 *   items: [{ path: '/etc/app', action: 'directory' }, { path: '/etc/app/app.conf' }],
 * });
 */
export function builder({
  defaults = {},
  items,
  ...globals
}: {
  readonly defaults?: Partial<BuilderItem>;
  readonly items: readonly BuilderItem[];
} & GlobalArguments): OperationHandle[] {
  if (!Array.isArray(items)) throw new ArgumentError('files.builder: items must be a list of { path, action, ... }.');
  return items.map((item: BuilderItem, at) => {
    const { action = 'template', ...rest } = { ...globals, ...defaults, ...item };
    if (typeof rest.path !== 'string') throw new ArgumentError(`files.builder: items[${at}] needs a path.`);
    if (!Object.hasOwn(ACTIONS, action)) {
      const known = Object.keys(ACTIONS);
      throw new ArgumentError(
        `files.builder: the action of ${rest.path} must be one of ${known.join(', ')}.${didYouMean(String(action), known)}`,
      );
    }
    const name = item.name ?? (rest.name && `${rest.name}: ${rest.path}`);
    return ACTIONS[action]({ ...rest, name, data: { ...defaults.data, ...item.data } });
  });
}
