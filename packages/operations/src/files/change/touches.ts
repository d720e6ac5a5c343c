import { posix } from 'node:path';
import type { Area } from '@fig-deploy/core';

interface Keeping {
  readonly backup?: boolean | string;
  readonly force?: boolean;
  readonly forceBackup?: boolean;
  readonly forceBackupDir?: string;
}

/** A path as an area. One that is not absolute may lead anywhere, and must not be taken for an area's name. */
export function areaOf(path: string): Area {
  return path.startsWith('/') ? path : '/';
}

/** What an operation on one path may alter: that, and the place where it keeps what was there. */
export function pathAndBackup(path: string, { backup, force, forceBackup, forceBackupDir }: Keeping): Area[] {
  const aside = force && forceBackup;
  const kept = backup || aside ? [(aside && forceBackupDir) || posix.dirname(path)] : [];
  return [path, ...kept].map(areaOf);
}
