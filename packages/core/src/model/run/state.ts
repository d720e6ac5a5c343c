import type { Host } from '../inventory/host.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { Step } from '../operations/result.ts';
import type { Config } from './config.ts';
import type { CallbackHandler, Stage, Stop } from './events.ts';
import type { Counts, Report } from './report.ts';

/** One run over one inventory. */
export interface State {
  readonly inventory: Inventory;
  readonly config: Config;
  readonly dry: boolean;
  /** It only ever moves forward. */
  readonly stage: Stage;
  /** The hosts that this run works on. */
  readonly limitHosts: Host[];
  /** The hosts in the limit that are connected and have not failed. */
  readonly activeHosts: Host[];
  /** The hosts in the limit that failed or could not be reached. */
  readonly failedHosts: Host[];
  /** The operations in the order in which they run, once planned. */
  readonly steps: readonly Step[];
  /** Why the run ended early, if it did. */
  readonly stop: Stop | undefined;
  /** Aborts when the run stops early, so that an operation that only waits can give up. */
  readonly signal: AbortSignal;
  addCallbackHandler(handler: CallbackHandler): void;
  getPlanCounts(host: Host): Counts;
  getResultCounts(host: Host): Counts;
  getWarningCount(stage?: Stage): number;
  /** Reports a warning, once for each text and host. */
  warn(message: string, host?: Host): void;
  /** One value a run for each key, such as a cache. `dispose` is called after the last host has disconnected. */
  shared<T>(key: string, create: () => T, dispose?: (value: T) => unknown): T;
  /** Starts no new operation; those that are running end by themselves. */
  interrupt(): void;
  /** Every host's results so far; in a dry run, its plan. */
  report(): Report;
}
