import { fact } from '@fig-deploy/core';

/** The host's architecture as Debian names it, such as `amd64`. */
export const DebArch = fact({
  name: 'deb.DebArch',
  requiresCommand: 'dpkg',
  constant: true,
  command: () => 'dpkg --print-architecture',
  process: ([architecture = '']): string => architecture,
});
