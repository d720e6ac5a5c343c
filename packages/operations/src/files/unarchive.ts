import {
  arg,
  FactError,
  type Host,
  type OperationContext,
  OperationError,
  operation,
  restsOn,
  type ShellCommand,
  sh,
  UnknownError,
} from '@fig-deploy/core';
import {
  type Attributes,
  byteWord,
  chooseHasher,
  type FileEntry,
  facts,
  fileEffects,
  Inspect,
  lastName,
  pathArg,
  sha256Of,
  Tree,
  type TreeItems,
} from '@fig-deploy/facts';
import { ineffectiveOptions } from './archive/options.ts';
import { unpack } from './archive/unpack.ts';
import { ADD_DEPLOY_DIR, OWNERSHIP } from './arguments.ts';
import { attributeCommands, enter } from './change/attributes.ts';
import { step } from './change/command.ts';
import { makeDirectories } from './change/directories.ts';
import { inspectTarget, requireType, surroundingsOf } from './change/look.ts';
import { versionOf } from './change/terms.ts';
import { areaOf } from './change/touches.ts';
import { requireLocal, searchPath } from './local/find-local.ts';
import { localContent } from './local/local-content.ts';
import type { Content } from './write/content.ts';
import { receive } from './write/script.ts';
import { clearLeftovers, openWorkspace } from './write/workspace.ts';

const STAMP_FORMAT = 'fig-deploy unpacked 1';

/**
 * Unpacks a tar archive, compressed or not, or a zip file into a directory. It is unpacked aside first, so a broken
 * archive changes nothing. Without `creates`, a hidden file in `dest` records the archive's hash, and it is unpacked
 * again only when that or `extraOpts` changes. Each archive's name has its own record, so going back to an earlier
 * archive does nothing: give each version its own `dest`, or all versions one name.
 * @example
 * files.unarchive({ src: 'dist/site.tar.gz', dest: '/var/www/site', user: 'www-data' });
 * files.unarchive({ src: '/tmp/tool.tgz', remoteSrc: true, dest: '/opt/tool', creates: '/opt/tool/bin/tool', extraOpts: '--strip-components=1' });
 */
export const unarchive = operation({
  name: 'files.unarchive',
  args: {
    /** The archive: a local file, or with `remoteSrc` one on the host. */
    src: arg.name(),
    /** The directory to unpack into. It is made if it is missing, and files that the archive lacks stay. */
    dest: pathArg(),
    /** `src` is on the host. */
    remoteSrc: arg.boolean().default(false),
    /** A path on the host. If it exists, nothing is done. */
    creates: pathArg().optional(),
    /** More options for tar or unzip, such as `--strip-components=1`. Those that keep or back up existing files hold too: `--skip-old-files`, `--keep-newer-files`, `--backup`, and unzip's `-n`, `-u` and `-f`. */
    extraOpts: arg.list(arg.name()).default([]),
    ...OWNERSHIP,
    ...ADD_DEPLOY_DIR,
  },
  subject: ({ dest }) => dest,
  verify: true,
  touches: ({ dest }) => [areaOf(dest)],
  async *plan({ src, dest, remoteSrc, creates, extraOpts, addDeployDir, ...owners }, context) {
    const { host, state, checking } = context;
    for (const option of ineffectiveOptions(extraOpts))
      state.warn(`files.unarchive unpacks aside and then moves the files, so ${option} does not act on ${dest}.`, host);
    const content = remoteSrc ? undefined : localArchive(src, addDeployDir, context);
    if (content) restsOn(src, () => content.sha256());
    const stampName = stampFor(src, extraOpts);
    const [found, archive, proof, top] = await Promise.all([
      inspectTarget(host, { path: dest }),
      content ? undefined : host.getFact(Inspect, { path: src, follow: true, size: 0, cheaply: true }),
      host.getFact(Inspect, creates ? { path: creates } : { path: `${dest}/${stampName}`, content: true }),
      owners.user || owners.group ? topOf(host, dest) : undefined,
    ]);
    const stamp = proof.content && Buffer.from(proof.content).toString();
    if (checking && creates && !proof.entry)
      return state.warn(`${src} did not make ${creates}, so every run unpacks it again.`, host);
    // The script hashed an archive on the host as it unpacked it.
    if (checking && !content && stamp?.startsWith(STAMP_FORMAT)) return;
    if (creates ? proof.entry : stamp && stamp === `${STAMP_FORMAT} ${await hashOf(host, src, content)}\n`) {
      yield* clearLeftovers(proof);
      const entries = [proof, ...(top?.values() ?? [])].map(({ entry }) => entry);
      if (top && !checking && !entries.some((entry) => entry && belongsTo(entry, owners)))
        state.warn(
          `${src} was unpacked for another owner, which stays. Use files.permissions to change that in ${dest}.`,
          host,
        );
      return host.noop(creates ? `${creates} exists` : `${src} has been unpacked`);
    }
    if (archive && archive.entry?.type !== 'file')
      throw new OperationError(`There is no archive at ${src} on the host.`);
    requireType(found, 'directory');
    if (!found.entry) yield* makeDirectories([...found.missing, found.path], await surroundingsOf(host, found), owners);
    const script = [
      chooseHasher('sha256'),
      enter(found.path),
      openWorkspace(),
      content
        ? sh`new=$work/archive; ${receive({ sha256: await content.sha256(), size: content.size })}`
        : sh`new=${byteWord(archive?.path ?? '')}`,
      unpack(extraOpts, owners),
      ...(creates ? [] : [writeStamp(stampName, owners)]),
    ];
    yield step(sh.join(script), {
      label: `unpack ${src} into ${found.path}`,
      input: content?.input(),
      effects: [fileEffects.unknownInside(found.path, `${src} has not been unpacked`)],
      terms: async () => {
        const version = content ? await content.sha256() : versionOf(archive?.entry ?? null, archive?.smallSha256);
        const detail = JSON.stringify([archive?.path, version, extraOpts, owners.user, owners.group]);
        return [{ text: `unpack ${lastName(src)} into ${found.path}`, detail }];
      },
      changes: [{ kind: 'note', text: `unpack ${src} into ${found.path}` }],
    });
  },
});

// Other options may pick other members of the same archive.
function stampFor(src: string, options: readonly string[]): string {
  const variant = options.length > 0 ? `.${sha256Of(Buffer.from(options.join('\0'))).slice(0, 8)}` : '';
  return `.fig-unpacked-${lastName(src)}${variant}`;
}

function localArchive(src: string, addDeployDir: boolean, { state, directories }: OperationContext): Content {
  return localContent(
    state,
    requireLocal(src, searchPath(directories, addDeployDir), 'file', 'Use files.sync for a folder.'),
  );
}

async function hashOf(host: Host, src: string, content?: Content): Promise<string | null> {
  return content ? content.sha256() : host.getFact(facts.files.Sha256File, { path: src });
}

// It serves only a warning, which is never worth a failure.
async function topOf(host: Host, path: string): Promise<TreeItems | undefined> {
  try {
    return await host.getFact(Tree, { path, maxdepth: 1 });
  } catch (error) {
    if (error instanceof UnknownError || error instanceof FactError) return undefined;
    throw error;
  }
}

function belongsTo(entry: FileEntry, { user, group }: Attributes): boolean {
  return (
    (!user || [entry.user, `${entry.uid}`].includes(user)) && (!group || [entry.group, `${entry.gid}`].includes(group))
  );
}

function writeStamp(name: string, owners: Attributes): ShellCommand {
  const stamp = byteWord(`./${name}`);
  return sh`[ "\${sum-}" ] || sum=$($sha256 <"$new") || exit
echo ${STAMP_FORMAT} "\${sum%% *}" >${stamp} || exit
${sh.join(attributeCommands(owners, stamp))}
mv -f ${stamp} ..`;
}
