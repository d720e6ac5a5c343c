import { bold, cyan, pad, type Text, wrapped } from '../output/text.ts';
import type { FlagTable } from './flag.ts';

export type Definition = readonly [term: string, meaning: string];

const MAX_WIDTH = 110;

/** A heading over terms and their meanings, which wrap beside them. */
export function section(heading: string, definitions: readonly Definition[], width: number, termWidth = 22): Text[] {
  if (definitions.length === 0) return [];
  const lines = definitions.flatMap(([term, meaning]): Text[] => {
    const [first, ...rest] = wrapped(meaning, Math.max(30, Math.min(width, MAX_WIDTH) - termWidth - 5));
    const below = (line: string): Text => [' '.repeat(termWidth + 4), line];
    if (first === undefined) return [['  ', cyan(term)]];
    if (term.length > termWidth) return [['  ', cyan(term)], ...[first, ...rest].map(below)];
    return [['  ', pad(cyan(term), termWidth + 2), first], ...rest.map(below)];
  });
  return ['', bold(heading), ...lines];
}

export function flagDefinitions(table: FlagTable): Definition[] {
  return Object.entries(table).map(([name, { short, value, description }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` <${value}>` : ''}`,
    description,
  ]);
}

export function paragraph(text: string, width: number): Text[] {
  return wrapped(text, Math.min(width, MAX_WIDTH) - 1);
}
