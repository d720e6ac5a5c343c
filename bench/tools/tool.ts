import type { Command } from '../measure.ts';

/** One tool's way to do each job of the site suite. */
export interface Tool {
  name: string;
  deploy: Command;
  dry: Command;
  exec: Command;
  /** Closes connections that the tool keeps between runs, so that every run pays for its own. */
  disconnect?(): Promise<unknown>;
}
