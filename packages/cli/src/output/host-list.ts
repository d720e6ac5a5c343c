import { plural } from './units.ts';

const FEW = 3;
const COUNTABLE = 9;

/** `db, web1..web40 and 7 more`: at most `most` names or ranges. */
export function hostList(names: readonly string[], most: number): string {
  const items = ranges(names).flatMap((range) =>
    range.length < 3 || names.length <= FEW
      ? range.map((name) => ({ text: name, count: 1 }))
      : [{ text: `${range[0]}..${range.at(-1)}`, count: range.length }],
  );
  const shown = items.length > most + 1 ? items.slice(0, most) : items;
  const text = shown.map((item) => item.text).join(', ');
  const more = names.length - shown.reduce((sum, { count }) => sum + count, 0);
  if (more > 0) return `${text} and ${more} more`;
  return shown.length < names.length && names.length > COUNTABLE ? `${text} (${plural(names.length, 'host')})` : text;
}

function ranges(names: readonly string[]): string[][] {
  const found: string[][] = [];
  for (const name of names) {
    const range = found.at(-1);
    if (range && follows(name, range.at(-1) ?? '')) range.push(name);
    else found.push([name]);
  }
  return found;
}

// The same name, with one of its numbers one higher.
function follows(name: string, previous: string): boolean {
  return [...previous.matchAll(/\d+/g)].some(({ 0: digits, index }) => {
    const next = String(Number(digits) + 1).padStart(digits.length, '0');
    return name === previous.slice(0, index) + next + previous.slice(index + digits.length);
  });
}
