import type { Change } from '@fig-deploy/core';
import type { NftablesElement, NftablesTable } from '@fig-deploy/facts';

/**
 * How a live table differs from the wanted one. Every declared element must be there, and so may any that is transient.
 * With `justLoaded`, one that expires may be gone already.
 */
export function tableChanges(
  name: string,
  live: NftablesTable | undefined,
  wanted: NftablesTable | undefined,
  justLoaded: boolean,
): Change[] {
  const [has, wants] = [live?.loose ?? [], wanted?.loose ?? []];
  const missing = without(wants, has).filter(({ expires }) => !(justLoaded && expires));
  const others = without(has, wants);
  const extra = others.filter(({ transient }) => !transient);
  if (live?.text === wanted?.text && missing.length + extra.length === 0) return [];
  const dropped = others.length - extra.length;
  return [
    { kind: 'content', path: `table ${name}`, before: show(live, extra), after: show(wanted, missing) },
    ...(dropped > 0
      ? [{ kind: 'note', text: `table ${name} loses the elements that were added to it since` } as const]
      : []),
  ];
}

function line({ set, text }: NftablesElement): string {
  return `element of ${set}: ${text}\n`;
}

function without(elements: readonly NftablesElement[], others: readonly NftablesElement[]): NftablesElement[] {
  const known = new Set(others.map(line));
  return elements.filter((element) => !known.has(line(element)));
}

function show(table: NftablesTable | undefined, elements: readonly NftablesElement[]): Buffer | null {
  return table ? Buffer.from(table.text + elements.map(line).join('')) : null;
}
