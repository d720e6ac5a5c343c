import { fact, sh } from '@fig-deploy/core';
import type { FileEntry } from '../entry.ts';

export type Owner = Pick<FileEntry, 'user' | 'group' | 'uid' | 'gid'>;

/** Who owns the files that commands create. */
export const Creator = fact<Owner>({
  name: 'files.Creator',
  constant: true,
  dependsOn: [],
  command: () => sh`id`,
  process([line = '']) {
    const [, uid, user = uid, gid, group = gid] = /^uid=(\d+)(?:\((.*?)\))? gid=(\d+)(?:\((.*?)\))?/.exec(line) ?? [];
    if (!user || !group) throw new Error(`id printed ${line}`);
    return { user, group, uid: Number(uid), gid: Number(gid) };
  },
});
