import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';

/** What the deploys called for one host, in order, with each handler's operations where it is flushed. */
export interface Recording {
  readonly host: Host;
  readonly calls: readonly Call[];
  /** Why `stopHost` ended it early. */
  readonly stopReason?: string;
}
