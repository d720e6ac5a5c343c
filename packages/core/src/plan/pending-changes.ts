import { type Area, EVERYTHING, overlap, toArea } from '../model/commands/areas.ts';
import type { Effect, Work } from '../model/commands/command.ts';
import type { Dependency } from '../model/facts/reader.ts';
import type { Call } from '../model/operations/call.ts';

/** The areas that a step may alter. */
export interface Reach {
  /** In ways that nothing can predict. */
  readonly unforeseen: readonly Area[];
  /** In ways that its effects describe, for the facts that predict. */
  readonly described: readonly Area[];
  /** Its effects are of a kind that only its author's own facts can be trusted to know. */
  readonly foreign?: boolean;
}

export const ANYWHERE: Reach = { unforeseen: [EVERYTHING], described: [] };

/** `touches` is what the command's operation says of itself. */
export function reachOf({ options }: Work, touches: readonly Area[] | undefined): Reach {
  const { effects, partialEffects } = options;
  const complete = effects !== undefined && !partialEffects;
  const unforeseen = (options.touches ?? (complete ? [] : (touches ?? [EVERYTHING]))).map(toArea);
  if (!effects?.length) return { unforeseen, described: [] };
  const described = [...effects.flatMap(pathsOf), ...((complete && touches) || [])].map(toArea);
  return { unforeseen, described, foreign: !options.touches && !touches };
}

/** The same areas, for commands that may or may not have their effects. */
export function inDoubt({ unforeseen, described, foreign }: Reach): Reach {
  return foreign ? ANYWHERE : { unforeseen: [...unforeseen, ...described], described: [] };
}

export function joinReaches(reaches: readonly Reach[]): Reach {
  if (reaches.length === 1) return reaches[0] as Reach;
  return {
    unforeseen: [...new Set(reaches.flatMap(({ unforeseen }) => unforeseen))],
    described: [...new Set(reaches.flatMap(({ described }) => described))],
    foreign: reaches.some(({ foreign }) => foreign),
  };
}

function pathsOf(effect: Effect): string[] {
  const { path, from } = effect as { path?: unknown; from?: unknown };
  return [path, from].filter((each) => typeof each === 'string');
}

interface Entry {
  readonly reach: Reach;
  readonly cause: Call;
}

/** What the steps planned so far will have done to one host. */
export class PendingChanges {
  /** Only ever appended to, so that a fact may keep what it has worked out from them. */
  readonly effects: Effect[] = [];
  readonly #all: Entry[] = [];
  /** Those that no prediction covers. A deploy of files alone has none. */
  readonly #opaque: Entry[] = [];

  /** Nothing will have run. */
  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  /** Something will have happened that no fact can foresee. */
  get isOpaque(): boolean {
    return this.#opaque.some(({ reach }) => reach.unforeseen.length > 0);
  }

  add(reach: Reach, cause: Call, effects: readonly Effect[] = []): void {
    this.#all.push({ reach, cause });
    if (reach.unforeseen.length > 0 || reach.foreign) this.#opaque.push({ reach, cause });
    for (const effect of effects) this.effects.push(effect);
  }

  /** The first step other than `own` that may alter, unseen by the plan, a fact with this dependency. */
  causeOfDoubt({ areas, predicts }: Dependency, own: Call): Call | undefined {
    const alters = ({ unforeseen, described, foreign }: Reach): boolean => {
      if (!areas) return !predicts || unforeseen.length > 0;
      if (areas.length === 0) return false;
      return foreign || overlap(unforeseen, areas) || (!predicts && overlap(described, areas));
    };
    return (predicts ? this.#opaque : this.#all).find(({ reach, cause }) => cause !== own && alters(reach))?.cause;
  }
}
