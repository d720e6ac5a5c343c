import { createRequire } from 'node:module';
import type Ssh2 from 'ssh2';

export type Library = typeof Ssh2;

// Not by `import`, for which Node would first parse the library to learn its exports.
export function loadSsh2(): Library {
  return createRequire(import.meta.url)('ssh2');
}
