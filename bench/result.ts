import type { Measurement } from './measure.ts';

export interface Target {
  what: string;
  value: number;
  bound: 'at most' | 'at least';
  limit: number;
}

export interface CaseResult {
  suite: string;
  title: string;
  /** The first is the one that the others are compared with. */
  measurements: Measurement[];
  targets: Target[];
}

export const FIG = 'fig-deploy';

export function isMet({ value, bound, limit }: Target): boolean {
  return bound === 'at most' ? value <= limit : value >= limit;
}

export function measurementOf(tool: string, measurements: Measurement[]): Measurement {
  const found = measurements.find((measurement) => measurement.tool === tool);
  if (!found) throw new Error(`${tool} was not measured.`);
  return found;
}

/** The target that fig-deploy takes at most `limit` times as long as `tool`. */
export function within(limit: number, tool: string, measurements: Measurement[]): Target {
  const value = measurementOf(FIG, measurements).seconds / measurementOf(tool, measurements).seconds;
  return { what: `time ÷ ${tool}`, value, bound: 'at most', limit };
}

export function memoryUnder(limit: number, { megabytes }: Measurement): Target {
  return { what: 'peak memory, MB', value: megabytes, bound: 'at most', limit };
}
