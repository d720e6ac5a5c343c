import { fact } from '@fig-deploy/core';
import { fieldsOf } from '../packaging/listing.ts';

/** The host's architecture as Debian names it, such as `amd64`. */
export const DebArch = fact({
  name: 'deb.DebArch',
  dependsOn: [],
  requiresCommand: 'dpkg',
  constant: true,
  command: () => 'dpkg --print-architecture',
  process: (lines): string => fieldsOf<{ name: string }>(lines.join('\n'), /^(?<name>[\w-]+)$/).name,
});
