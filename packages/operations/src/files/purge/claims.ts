import { posix } from 'node:path';
import { type DeclaredStep, isPlainObject } from '@fig-deploy/core';
import { lastName } from '@fig-deploy/facts';

/** What one step says about the host's paths. They are as written, so some are relative or lead through links. */
export interface Claims {
  readonly title: string;
  /** Its own, with all that they hold. */
  readonly named: readonly string[];
  /** Those beside which it keeps backups. */
  readonly backedUp: readonly string[];
  /** The directories in which it may write under names that it does not tell. */
  readonly fills: readonly string[];
  /** The same, but not in the directories under them: a package's `/etc`, or a user's home. */
  readonly adjoins: readonly string[];
}

/** These alter only the paths in their arguments, whatever else their backups touch. */
const ON_ONE_PATH =
  /^files\.(put|template|download|line|block|replace|json|yaml|toml|ini|env|file|directory|link|remove|permissions|flags|acl|backup)$/;
/** What a package or an account brings with it is not the deploy's own. */
const SIDE_EFFECTS = /^(packages|services|accounts|containers|mounts|kernel)(\/|$)/;
/** These write in a user's `.ssh`, wherever that is. */
const IN_SSH_FOLDER = /^(server\.user|server\.userAuthorizedKeys|ssh\.keyscan)$/;
const PATH_ARGUMENTS = ['path', 'dest', 'target', 'creates'];
const TEXT_ARGUMENTS = new Set(['content', 'line', 'replace', 'text', 'data', 'set', 'keep']);

// When in doubt a path counts as named: keeping a stray does less harm than removing something that is managed.
export function claimsOf({ title, operation = '', args, idempotent, touches, chdir }: DeclaredStep): Claims {
  const given = isPlainObject(args) ? args : {};
  const own = PATH_ARGUMENTS.map((key) => given[key]).filter((path) => typeof path === 'string');
  const { src, dest, path, target } = given;
  const source = typeof src === 'string' ? lastName(src.replace(/\?.*/s, '')) : '';
  // A file that is sent to a directory takes its source's name, and a link's target is relative to the link.
  if (typeof dest === 'string' && source) own.push(`${dest}/${source}`, `${dest}/${source.replace(/\.(j2|age)$/, '')}`);
  if (typeof path === 'string' && typeof target === 'string' && !target.startsWith('/'))
    own.push(`${posix.dirname(path)}/${target}`);
  const placed = own.flatMap((each) => (chdir && !/^[/~]/.test(each) ? [each, `${chdir}/${each}`] : each));
  const mentioned = Object.entries(given).flatMap(([key, value]) => (TEXT_ARGUMENTS.has(key) ? [] : pathsIn(value)));
  const { authorizedKeyDirectory: keyFolder = '.ssh', present } = given;
  const sshFolders = IN_SSH_FOLDER.test(operation) && present !== false ? [String(keyFolder)] : [];
  const onOnePath = ON_ONE_PATH.test(operation);
  const areas = onOnePath ? [] : (touches ?? []).filter((area) => area.startsWith('/'));
  const isIncidental =
    IN_SSH_FOLDER.test(operation) || (touches?.some((area) => SIDE_EFFECTS.test(area)) ?? !idempotent);
  // An operation on a relative path touches `/`, for want of anything better.
  const filled = touches ? areas.flatMap((area) => (area === '/' && placed.length > 0 ? placed : area)) : ['/'];
  return {
    title,
    named: [...placed, ...mentioned, ...areas, ...sshFolders],
    backedUp: given.backup || given.force || operation === 'files.backup' ? placed : [],
    fills: operation && (onOnePath || isIncidental) ? sshFolders : filled,
    adjoins: areas,
  };
}

/** The absolute paths in an argument: whole values, and the words of commands. */
function pathsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string')
    return [
      ...(/^\/[^\0\n]*$/.test(value) ? [value] : []),
      ...(value.match(/(?<=^|[\s=:<>])\/[^\s'";:|&<>()\0]+|(?<=')\/[^'\0\n]+|(?<=")\/[^"\0\n]+/g) ?? []),
    ];
  if (depth > 3 || !(Array.isArray(value) || isPlainObject(value))) return [];
  return ('script' in value ? [value.script] : Object.values(value)).flatMap((item) => pathsIn(item, depth + 1));
}
