import { type SourceLocation, UsageError } from '../../errors.ts';

/** How one step on one host goes beyond the plan that was approved. Its strings have their secrets masked. */
export interface PlanDifference {
  readonly host: string;
  readonly name: string;
  readonly location?: SourceLocation;
  /** A line for each thing that was not approved. */
  readonly details: readonly string[];
}

const MAX_STEPS = 30;
const MAX_DETAILS = 10;
const MAX_HOSTS = 5;

/** There is more to do than a saved plan allows, or something else. Nothing has been changed. */
export class PlanChangedError extends UsageError {
  readonly differences: readonly PlanDifference[];

  constructor(file: string, differences: readonly PlanDifference[]) {
    const head = `The plan in ${file} no longer holds, so nothing was changed. Save a new one. Not in that plan:`;
    super([head, ...differenceLines(differences, MAX_STEPS, MAX_DETAILS)].join('\n'));
    this.differences = differences;
  }
}

/** Each step with its details under it. Hosts that differ alike share an entry. */
export function differenceLines(
  differences: readonly PlanDifference[],
  maxSteps = Number.POSITIVE_INFINITY,
  maxDetails = Number.POSITIVE_INFINITY,
): string[] {
  const groups = new Map<string, { difference: PlanDifference; hosts: string[] }>();
  for (const difference of differences) {
    const key = JSON.stringify([difference.name, difference.location, difference.details]);
    if (!groups.get(key)?.hosts.push(difference.host)) groups.set(key, { difference, hosts: [difference.host] });
  }
  const entries = [...groups.values()].map(({ difference: { name, details }, hosts }) =>
    [`${name}, on ${atMost(hosts, MAX_HOSTS).join(', ')}:`, ...atMost(details, maxDetails)].join('\n  '),
  );
  return atMost(entries, maxSteps).flatMap((entry) => entry.split('\n'));
}

export function atMost(items: readonly string[], most: number): readonly string[] {
  return items.length <= most + 1 ? items : [...items.slice(0, most), `and ${items.length - most} more`];
}
