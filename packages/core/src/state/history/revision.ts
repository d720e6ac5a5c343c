import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export interface Revision {
  /** Of the git repository that holds the deploy. */
  readonly commit: string;
  /** Tracked files differed from that commit. Absent if git took too long to say. */
  readonly dirty?: boolean;
}

const PATIENCE_MS = 2000;

/** Gives `undefined` outside a repository, and without git. */
export async function revisionOf(directory: string): Promise<Revision | undefined> {
  if (!isInRepository(resolve(directory))) return undefined;
  const status = await git(directory, 'status', '--porcelain=v2', '--branch', '--untracked-files=no');
  const commit = /^(?:# branch\.oid )?([\da-f]{40,})$/m.exec(
    status ?? (await git(directory, 'rev-parse', 'HEAD')) ?? '',
  );
  return commit?.[1]
    ? { commit: commit[1], dirty: status === undefined ? undefined : /^[^#\n]/m.test(status) }
    : undefined;
}

// Cheaper than a process that says no.
function isInRepository(folder: string): boolean {
  return existsSync(join(folder, '.git')) || (dirname(folder) !== folder && isInRepository(dirname(folder)));
}

function git(cwd: string, ...args: string[]): Promise<string | undefined> {
  const { execFile } = process.getBuiltinModule('node:child_process');
  return new Promise<string | undefined>((done) => {
    execFile('git', ['--no-optional-locks', ...args], { cwd, timeout: PATIENCE_MS }, (error, stdout) =>
      done(error ? undefined : stdout),
    );
  }).catch(() => undefined);
}
