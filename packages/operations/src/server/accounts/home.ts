import { posix } from 'node:path';
import type { Host, Plan } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { directory } from '../../files/directory.ts';

// Accounts that need no home are commonly given one of these.
const NOT_A_HOME =
  /^(\/(bin|boot|dev|dev\/null|etc|home|lib|lib64|media|mnt|nonexistent|opt|proc|root|run|sbin|srv|sys|tmp)?|\/usr(\/local)?(\/(s?bin|lib|share))?|\/var(\/(backups|cache|db|empty|lib|local|log|mail|opt|run|spool|tmp))?)$/;

/** Creates a missing home. With `claim`, one that belongs to root or to nobody is given to the user. */
export async function* ensureHome(
  host: Host,
  path: string,
  owner: { user: string; group: string },
  claim: boolean,
): Plan {
  if (!path.startsWith('/') || NOT_A_HOME.test(posix.resolve(path))) return;
  const entry = await host.getFact(facts.files.Stat, { path, follow: true });
  const isUnclaimed = entry?.type === 'directory' && (entry.user === 'root' || entry.user === String(entry.uid));
  if (!entry || (claim && isUnclaimed)) yield* directory.plan({ path, ...owner });
}
