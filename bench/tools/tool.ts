import type { Command } from '../measure.ts';

/** bench/workload/ has a version of each for every tool. */
export type Workload = 'site' | 'server';

/** One tool's way to do each job of a workload. */
export interface Tool {
  name: string;
  deploy: Command;
  dry: Command;
  exec: Command;
  /** Closes connections that the tool keeps between runs, so that every run pays for its own. */
  disconnect?(): Promise<unknown>;
}
