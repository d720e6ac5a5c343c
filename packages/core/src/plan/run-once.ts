import type { Position } from '../model/deploy/position.ts';
import type { Call } from '../model/operations/call.ts';

/** Who takes each `runOnce` operation: the first call to ask. */
export class RunOnce {
  readonly #owners = new Map<Position, Call>();

  /** Why a call does not run, if another has taken its operation. */
  claim(call: Call): string | undefined {
    if (call.given.runOnce && !this.#owners.has(call.position)) this.#owners.set(call.position, call);
    return this.reasonToSkip(call);
  }

  /** The same, but it leaves an operation that nobody has taken. */
  reasonToSkip(call: Call): string | undefined {
    const owner = call.given.runOnce ? this.#owners.get(call.position) : undefined;
    return owner && owner !== call ? `runs once, on ${owner.host.name}` : undefined;
  }
}
