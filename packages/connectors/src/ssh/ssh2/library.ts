import type Ssh2 from 'ssh2';

export type Library = typeof Ssh2;

export async function loadSsh2(): Promise<Library> {
  return (await import('ssh2')).default;
}
