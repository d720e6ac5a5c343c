import {
  chmodSync,
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  watch,
} from 'node:fs';
import { dirname } from 'node:path';
import type { LightHost } from '../support/light-host.ts';
import { writeFiles } from '../support/scratch.ts';
import { ifPresent } from './if-present.ts';
import { LEDGER, LINK, LOADED, MANAGED, SITE, type Version } from './scenario.ts';

/** The folders in which a run may leave something behind. */
const WRITABLE = ['/srv', '/tmp', '/root', '/home/deploy'];

/** Folders that a run makes if they are missing, for its handler notes and its history. They are not litter. */
const STATE = '/home/deploy/.local/state/fig-deploy';
const STANDARD = ['/home/deploy/.local', '/home/deploy/.local/state', STATE, `${STATE}/made`];

export interface PathState {
  path: string;
  operation: string;
  /** `old`, `new`, or a description of anything else. */
  holds: string;
}

/** Puts the host back as it was before the deploy. */
export function reset(host: LightHost): void {
  for (const path of [...leftovers(host), ...STANDARD, SITE, LEDGER])
    rmSync(host.path(path), { recursive: true, force: true });
  mkdirSync(host.path(LEDGER));
  for (const [path, { old }] of Object.entries(MANAGED)) {
    if (!old) continue;
    writeFiles(host.path(SITE), { [path]: old.content });
    chmodSync(host.path(`${SITE}/${path}`), old.mode);
  }
  symlinkSync(LINK.old, host.path(`${SITE}/${LINK.path}`));
}

export function managedPaths(host: LightHost): PathState[] {
  const files = Object.entries(MANAGED).map(([path, file]) => {
    const found = ifPresent(() => readVersion(host.path(`${SITE}/${path}`)));
    const age = (['new', 'old'] as const).find((age) => same(file[age], found));
    const description = found ? `${found.content.length} other bytes, mode ${found.mode.toString(8)}` : 'nothing';
    return { path, operation: file.operation, holds: age ?? description };
  });
  const target = ifPresent(() => readlinkSync(host.path(`${SITE}/${LINK.path}`)));
  const age = (['new', 'old'] as const).find((age) => LINK[age] === target);
  return [...files, { path: LINK.path, operation: LINK.operation, holds: age ?? `a link to ${target ?? 'nothing'}` }];
}

/** Calls `look` whenever something changes beside the files that are to be replaced. The result stops that. */
export function watchSite(host: LightHost, look: () => void): () => void {
  const watchers = [SITE, `${SITE}/tree`].map((folder) => watch(host.path(folder), look));
  return () => {
    for (const watcher of watchers) watcher.close();
  };
}

export function timesRun(host: LightHost, command: string): number {
  return ledger(host, command).split('\n').length - 1;
}

export function hasReloaded(host: LightHost): boolean {
  return ledger(host, LOADED) === MANAGED['app.conf']?.new.content;
}

/** Paths that are neither managed nor a folder on the way to a managed one. */
export function leftovers(host: LightHost): string[] {
  const expected = new Set(STANDARD);
  for (const name of [...Object.keys(MANAGED), LINK.path]) {
    for (let path = `${SITE}/${name}`; path !== '/'; path = dirname(path)) expected.add(path);
  }
  return WRITABLE.flatMap((folder) =>
    readdirSync(host.path(folder), { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
  ).filter((path) => !expected.has(path) && !path.startsWith(`${STATE}/history-`));
}

function ledger(host: LightHost, name: string): string {
  return ifPresent(() => readFileSync(host.path(`${LEDGER}/${name}`), 'utf8')) ?? '';
}

// Through one descriptor, since the deploy may replace the file between two looks.
function readVersion(path: string): Version {
  const descriptor = openSync(path, 'r');
  try {
    return { content: readFileSync(descriptor, 'latin1'), mode: fstatSync(descriptor).mode & 0o7777 };
  } finally {
    closeSync(descriptor);
  }
}

function same(a?: Version, b?: Version): boolean {
  return a?.content === b?.content && a?.mode === b?.mode;
}
