import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { arg, OperationError, operation } from '@fig-deploy/core';
import { Inspect, lastName, modeBits, pathArg } from '@fig-deploy/facts';
import { ADD_DEPLOY_DIR } from './arguments.ts';
import { requireType } from './change/look.ts';
import { resolveLocal } from './local/find-local.ts';
import { localContent } from './local/local-content.ts';
import { fetchFile } from './transfer-commands.ts';

/**
 * Fetches a file from the host, unless the local copy has the same bytes. The local file is replaced in one step. A new
 * one is no more readable than the host's.
 * @example
 * files.get({ src: '/etc/os-release', dest: 'fetched/os-release', createLocalDir: true });
 */
export const get = operation({
  name: 'files.get',
  args: {
    /** The file on the host. */
    src: pathArg(),
    /** The local file; with several hosts, put `host.name` in it. If it is a folder, or ends in `/`, the file lands inside it. */
    dest: arg.name(),
    ...ADD_DEPLOY_DIR,
    /** Make the local folder if it is missing. */
    createLocalDir: arg.boolean().default(false),
    /** Fetch it even if the local copy is the same. */
    force: arg.boolean().default(false),
  },
  subject: ({ src }) => src,
  // It changes nothing on the host, where the file may rightly change as soon as it has been read.
  verify: false,
  touches: [],
  check: ({ src }) => (['', '..'].includes(lastName(src)) ? 'src must name a file.' : undefined),
  async *plan({ src, dest, addDeployDir, createLocalDir, force }, { host, state, directories }) {
    const given = resolveLocal((addDeployDir && directories[0]) || process.cwd(), dest);
    const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
    // The name is the user's own: nothing that the host says decides where the file goes.
    const path = dest.endsWith('/') || isFolder(given) ? join(given, lastName(src)) : given;
    const stats = statSync(path, { throwIfNoEntry: false });
    const found = await host.getFact(Inspect, { path: src, follow: true, size: force ? undefined : stats?.size });
    requireType(found, 'file', 'Only a regular file can be fetched.');
    if (!found.entry) throw new OperationError(`${src} does not exist.`);
    if (stats?.isFile() && found.sha256 && found.sha256 === (await localContent(state, { path, stats }).sha256())) {
      return host.noop(`${path} is up to date`);
    }
    if (!createLocalDir && !isFolder(dirname(path))) {
      throw new OperationError(`The local folder ${dirname(path)} does not exist. Add \`createLocalDir: true\`.`);
    }
    const { size, mode } = found.entry;
    yield fetchFile(found.path, path, {
      size,
      mode: (modeBits(mode) & 0o666) | 0o600,
      createDirectory: createLocalDir,
    });
  },
});
