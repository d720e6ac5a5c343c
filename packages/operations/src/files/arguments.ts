import { type Arg, arg } from '@fig-deploy/core';
import { namesIn } from '@fig-deploy/facts';

export function ownerArg(): Arg<string | number, string> {
  return arg
    .union(arg.name(), arg.integer())
    .transform(String)
    .check((owner) => /^[^-:\n][^:\n]*$/.test(owner), 'must be a name or an id, without a colon or a leading dash');
}

export const OWNERSHIP = {
  /** The owner, by name or uid. What exists keeps its own unless this is given. */
  user: ownerArg().optional(),
  /** The group, by name or gid. What exists keeps its own unless this is given. */
  group: ownerArg().optional(),
};

export const ATTRIBUTES = {
  ...OWNERSHIP,
  /** The permissions, such as `'644'`, `'2750'` or `'a=rX,u+w'`. Without it, what exists keeps its own and what is new gets the umask's. */
  mode: arg.mode().optional(),
};

export const VALIDATE = {
  /** A command to run on the new content before it takes the old one's place, with `%s` for its path: `visudo -cf %s`. If it fails, the old file stays. */
  validate: arg
    .string()
    .check((command) => command.includes('%s'), "must hold %s where the file's path goes")
    .optional(),
};

export const BACKUP = {
  /** Keep a copy of the old file beside it: `true` adds the time to its name, and a string adds that extension. */
  backup: arg
    .union(
      arg.boolean(),
      arg.string().check((extension) => /^\.?[^/.\0][^/\0]*$/.test(extension), 'must be an extension'),
    )
    .default(false),
};

export const CREATE_REMOTE_DIR = {
  /** Make missing parent directories. The innermost one gets `user` and `group`, but not `mode`. */
  createRemoteDir: arg.boolean().default(true),
};

export const ADD_DEPLOY_DIR = {
  /** Take a relative local path from the deploy file's folder. If `false`, from the current directory. */
  addDeployDir: arg.boolean().default(true),
};

export const FORCE = {
  /** If something of another type is at the path, move it aside and go on, rather than fail. */
  force: arg.boolean().default(false),
  /** With `force`: `false` deletes what is in the way, instead of keeping it under a name with the time added. */
  forceBackup: arg.boolean().default(true),
  /** With `force`: the directory to move it to. By default it stays beside the path. */
  forceBackupDir: arg.name().optional(),
};

/** What is wrong with removing or moving a path, where a variable that came out empty is the likely cause. */
export function whyNotRemovable(path: string): string | undefined {
  const last = namesIn(path.replace(/^~(?=\/|$)/, '')).at(-1);
  if (last !== undefined && last !== '..') return undefined;
  return `refusing to remove or move ${JSON.stringify(path)}. Name something inside it.`;
}

/** The same for deleting all that a directory holds besides some files. */
export function whyNotEmptied(path: string): string | undefined {
  if (!whyNotRemovable(path)) return undefined;
  return `refusing to delete from ${JSON.stringify(path)}. Give the directory by its own name, or leave delete off.`;
}

/** The same for changing the owner or mode of all that a directory holds. */
export function whyNotRecursive(path: string): string | undefined {
  if (!path.startsWith('/') || namesIn(path).length > 0) return undefined;
  return `refusing to change everything under ${JSON.stringify(path)}. Name a directory inside it.`;
}
