import { execFile } from 'node:child_process';
import { devNull } from 'node:os';
import type { ConnectContext } from '@fig-deploy/core';

const LOG_GREETING = ['-o', 'LogVerbose=*:kex_exchange_identification():*'];
const PLACE = /^(debug\d: )?\S*:kex_exchange_identification\(\):\d+( \(.*?\))?: (.*)/;

/** Options that make `ssh` show why a server turns it away before the greeting. None before version 8.5. */
export function greetingOptions(context: ConnectContext): Promise<string[]> {
  return context.shared(
    'ssh:greeting-options',
    () =>
      new Promise<string[]>((resolve) => {
        execFile('ssh', ['-F', devNull, '-G', ...LOG_GREETING, 'host'], (error) => resolve(error ? [] : LOG_GREETING));
      }),
  );
}

/** The lines that `ssh` has printed. Of those that the options add, only the server's own words are kept. */
export function messageLines(stderr: string): string[] {
  return stderr.split(/\r?\n/).flatMap((line) => {
    const [logged, debug, , message = ''] = PLACE.exec(line) ?? [];
    if (!logged) return line.trim() ? [line] : [];
    if (!debug) return [`kex_exchange_identification: ${message}`];
    return /^banner line \d+: (.+)/.exec(message)?.slice(1) ?? [];
  });
}
