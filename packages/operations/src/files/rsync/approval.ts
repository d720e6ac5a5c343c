import { execFile } from 'node:child_process';
import { lstatSync, readlinkSync, statSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { State, Term } from '@fig-deploy/core';
import { localContent, reading } from '../local/local-content.ts';
import { ITEMIZE, parseItems, type RsyncItem } from './items.ts';

/** What rsync is told to send. */
export interface Transfer {
  /** The local path, with a final `/` for what a folder holds. */
  readonly source: string;
  readonly dest: string;
  readonly flags: readonly string[];
}

export function describeItem({ action, name }: RsyncItem, dest: string): string {
  return `${action} ${name} in ${dest}`;
}

/** A term for each change. A time is left out, since any other change in a directory moves that directory's. */
export async function itemTerms(state: State, transfer: Transfer, items: readonly RsyncItem[]): Promise<Term[]> {
  const terms: Term[] = [];
  for (const item of items.filter(({ action }) => action !== 'set the time of')) {
    const version = item.action === 'remove' ? undefined : await localVersion(state, transfer, item.name);
    terms.push({ text: describeItem(item, transfer.dest), detail: JSON.stringify([transfer.flags, version]) });
  }
  return terms;
}

/** All that rsync would send to an empty directory, so that what its filters leave out does not count. */
export async function sourceDigest(state: State, transfer: Transfer): Promise<string> {
  const empty = await mkdtemp(join(tmpdir(), 'fig-deploy-rsync-'));
  try {
    const args = ['--dry-run', ...transfer.flags, ITEMIZE, transfer.source, `${empty}/`];
    // A flag may name a directory that only the host has. The transfer itself reports a real failure.
    const { stdout } = await promisify(execFile)('rsync', args, { encoding: 'buffer', maxBuffer: Infinity }).catch(
      (error: { stdout?: Buffer }) => ({ stdout: Buffer.from(error.stdout ?? '') }),
    );
    return JSON.stringify(await itemTerms(state, transfer, parseItems(stdout)));
  } finally {
    await rm(empty, { recursive: true, force: true });
  }
}

async function localVersion(state: State, { source, flags }: Transfer, name: string): Promise<unknown> {
  const relative = flags.some((flag) => /^(-[a-zA-Z]*R|--relative$)/.test(flag));
  const path = join(relative ? '/' : source.endsWith('/') ? source : dirname(source), name).replace(/(?<=.)\/$/, '');
  const own = reading(path, (at) => lstatSync(at, { throwIfNoEntry: false }));
  const follows = flags.some((flag) => /^(-[a-zA-Z]*L|--copy-(unsafe-)?links$)/.test(flag));
  if (own?.isSymbolicLink() && !follows) return reading(path, (at) => readlinkSync(at));
  const stats = own && reading(path, (at) => statSync(at, { throwIfNoEntry: false }));
  return [stats?.mode, stats?.isFile() && (await localContent(state, { path, stats }).sha256())];
}
