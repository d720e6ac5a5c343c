import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';

/** Runs a shell script once this process is gone, even if it was killed: the script waits for our pipe to close. */
export function afterExit(script: string, ...args: string[]): void {
  const watcher = spawn('sh', ['-c', `read -r _; ${script}`, 'sh', ...args], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watcher.unref();
  (watcher.stdin as Socket).unref();
}
