import { comparePositions, type Position } from '../model/deploy/position.ts';
import type { RollingBlock } from '../model/deploy/rolling.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import { mergeChains } from './merge-chains.ts';
import type { Recording } from './recording.ts';

/** The same call, on each host that made it. */
export type StepCalls = readonly [Call, ...Call[]];

/** A rolling block is one node of the DAG, with an order of its own inside. */
export interface RollingUnit {
  readonly block: RollingBlock;
  readonly hosts: readonly Host[];
  readonly steps: readonly StepCalls[];
}

export type Unit = StepCalls | RollingUnit;

/** Puts the hosts' calls in one order. */
export function orderOf(recordings: readonly Recording[]): Unit[] {
  const chains = recordings.map(({ calls }) => stretchesOf(calls));
  return mergeChains(chains, positionOf, comparePositions).map((stretches) => {
    const firsts = stretches.map(([first]) => first) as [Call, ...Call[]];
    const block = firsts[0].scope.rolling;
    if (!block) return firsts;
    const steps = mergeChains(stretches, (call) => call.position, comparePositions) as [Call, ...Call[]][];
    return { block, steps, hosts: firsts.map((call) => call.host) };
  });
}

export function isRolling(unit: Unit): unit is RollingUnit {
  return 'block' in unit;
}

export function stepsOf(order: readonly Unit[]): StepCalls[] {
  return order.flatMap((unit) => (isRolling(unit) ? unit.steps : [unit]));
}

// Each call alone, but those of a rolling block together.
function stretchesOf(calls: readonly Call[]): StepCalls[] {
  const stretches: [Call, ...Call[]][] = [];
  for (const call of calls) {
    const last = stretches.at(-1);
    if (call.scope.rolling && last?.[0].scope.rolling === call.scope.rolling) last.push(call);
    else stretches.push([call]);
  }
  return stretches;
}

function positionOf([first]: StepCalls): Position {
  return first.scope.rolling?.position ?? first.position;
}
