import { basename } from 'node:path';
import {
  arg,
  type Host,
  type OperationContext,
  OperationError,
  operation,
  restsOn,
  UnknownError,
} from '@fig-deploy/core';
import { facts, modeText, pathArg } from '@fig-deploy/facts';
import { ADD_DEPLOY_DIR, BACKUP, CREATE_REMOTE_DIR, OWNERSHIP, VALIDATE } from './arguments.ts';
import { touch } from './change/times.ts';
import { pathAndBackup } from './change/touches.ts';
import { findLocal, type LocalPath, requireLocal, searchPath } from './local/find-local.ts';
import { localContent, plainContent } from './local/local-content.ts';
import { contentOf } from './write/content.ts';
import { ensureContent, inspectDestination } from './write/ensure-content.ts';

const time = arg.union(
  arg.boolean(),
  arg.seconds(),
  arg.custom<Date>('Date', (value) => value instanceof Date && !Number.isNaN(value.getTime())),
  arg.string().check((text) => isPath(text) || !Number.isNaN(Date.parse(text)), 'must be a date or a path'),
);

/**
 * Uploads a local file, or writes `content`, unless the host already has those bytes. Large files stream. An
 * encrypted `src` is decrypted in memory, and never shown in a diff.
 * @example
 * files.put({ src: 'files/motd', dest: '/etc/motd', mode: '644' });
 * files.put({ content: 'deploy ALL=(ALL) ALL\n', dest: '/etc/sudoers.d/deploy', mode: '440', validate: 'visudo -cf %s' });
 */
export const put = operation({
  name: 'files.put',
  args: {
    /** The local file, looked for beside the deploy file and in its templates/ and files/. */
    src: arg.name().optional(),
    /** The content itself, in place of `src`. */
    content: arg.union(arg.string(), arg.bytes()).optional(),
    /** The file on the host. If it is a directory, or ends in `/`, the file lands inside it. */
    dest: pathArg(),
    ...OWNERSHIP,
    /** The permissions, such as `'644'` or `'a=r,u+w'`, or `true` for those of `src`. Without it, an old file keeps its own and a new one gets the umask's. */
    mode: arg.union(arg.mode(), arg.oneOf(true)).optional(),
    ...ADD_DEPLOY_DIR,
    ...CREATE_REMOTE_DIR,
    /** Upload even if the host has the same bytes. */
    force: arg.boolean().default(false),
    /** `src` is made during the run, so its absence beforehand is not a mistake. */
    assumeExists: arg.boolean().default(false),
    /** `false` uploads a `src` that is encrypted with age or Ansible Vault as it is. */
    decrypt: arg.boolean().default(true),
    /** The modification time: a Date, seconds since 1970, an ISO date, the path of a file on the host to copy it from, or `true` for that of `src`. */
    mtime: time.default(false),
    /** The access time, given like `mtime`. Reading a file moves it, so it is set along with other changes and never compared. */
    atime: time.default(false),
    ...BACKUP,
    ...VALIDATE,
  },
  subject: ({ dest }) => dest,
  verify: true,
  stages: true,
  touches: ({ dest, backup }) => pathAndBackup(dest, { backup }),
  check({ src, content, mode, mtime, atime }) {
    if ((src === undefined) === (content === undefined)) return 'give either src or content.';
    return !src && [mode, mtime, atime].includes(true) ? '`true` as mode, mtime or atime needs a src.' : undefined;
  },
  async *plan({ src, dest, mode, decrypt, ...options }, context) {
    const { host, state, checking } = context;
    const file = src === undefined ? undefined : findSource(src, options, context);
    const local = file && (await (decrypt ? plainContent : localContent)(state, file));
    if (src && local && !options.assumeExists) restsOn(src, () => local.sha256());
    const madeLater = local && options.assumeExists && { ...local, source: `the local ${src}` };
    const content = madeLater || local || contentOf(options.content ?? '');
    const name = src && (content.secret ? basename(src).replace(/\.age$/, '') : basename(src));
    const [found, mtime, atime] = await Promise.all([
      inspectDestination(host, { dest, name, size: content.size, cheaply: checking }),
      timeOf(host, 'mtime', options.mtime, file),
      timeOf(host, 'atime', options.atime, file),
      content.sha256(),
    ]);
    const wanted = { ...options, mode: mode === true ? modeText(file?.stats.mode ?? 0) : mode };
    const { entry, written } = yield* ensureContent(context, found, content, wanted);
    const differs = mtime !== undefined && mtime !== entry.mtime;
    const source = JSON.stringify([options.mtime, options.atime]);
    if (differs || (written && (mtime ?? atime) !== undefined))
      yield touch(found.path, entry, { atime, mtime, source });
  },
});

function findSource(
  src: string,
  { addDeployDir, assumeExists }: { addDeployDir: boolean; assumeExists: boolean },
  { directories, preview }: OperationContext,
): LocalPath {
  const folders = searchPath(directories, addDeployDir);
  if (assumeExists && preview && !findLocal(src, folders))
    throw new UnknownError(`the local ${src} does not exist yet`);
  return requireLocal(src, folders, 'file', 'Use files.sync for a folder.');
}

async function timeOf(
  host: Host,
  which: 'mtime' | 'atime',
  given: boolean | number | Date | string,
  file?: LocalPath,
): Promise<number | undefined> {
  if (given === false) return undefined;
  if (typeof given === 'number') return Math.floor(given);
  if (typeof given !== 'string' || !isPath(given)) {
    return Math.floor(new Date(given === true ? (file?.stats[which] ?? 0) : given).getTime() / 1000);
  }
  const reference = await host.getFact(facts.files.Stat, { path: given, follow: true });
  if (!reference) throw new OperationError(`${given}, from which ${which} is to be copied, does not exist.`);
  return reference[which];
}

function isPath(text: string): boolean {
  return /^(~|\.{0,2})\//.test(text);
}
