import { fact, sh } from '@fig-deploy/core';
import { byteWord } from '../path.ts';
import { HAS_LINUX_STAT } from './stat-records.ts';

const KEEPING_MODES = /^(ext[234/ext]*|xfs|btrfs|zfs|f2fs|tmpfs|overlay(fs)?)$/;

/** Whether a physical path is known to be on a file system that keeps modes. FAT and many shares take `chmod` and ignore it. */
export const KeepsModes = fact<boolean, { path: string }>({
  name: 'files.KeepsModes',
  dependsOn: ['mounts'],
  command: ({ path }) => sh`! ${sh.raw(HAS_LINUX_STAT)} || stat -f -c %T ${byteWord(path)}`,
  process: (lines) => lines.some((line) => KEEPING_MODES.test(line)),
});
