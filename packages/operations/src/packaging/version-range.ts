const NUMERIC = /^\d+(\.\d+)*$/;

/**
 * Whether a version meets clauses such as `>=1.2, <2`, as pip and RubyGems write them. It is `undefined` unless all
 * the versions are plain numbers, since each tool orders pre-releases in its own way.
 */
export function inRange(installed: string, range: string): boolean | undefined {
  const verdicts = range.split(',').map((clause) => meets(installed, clause));
  return verdicts.includes(undefined) ? undefined : !verdicts.includes(false);
}

function meets(installed: string, clause: string): boolean | undefined {
  const [, operator = '==', bound = '', wildcard] = /^\s*(==?|!=|[<>]=?|~[=>])?\s*(\S+?)(\.\*)?\s*$/.exec(clause) ?? [];
  const exact = operator === '==' || operator === '=';
  if (exact && installed === bound) return true;
  if (!NUMERIC.test(installed) || !NUMERIC.test(bound)) return undefined;
  const have = installed.split('.').map(Number);
  const want = bound.split('.').map(Number);
  const compare = (length: number): number =>
    Array.from({ length }, (_, at) => (have[at] ?? 0) - (want[at] ?? 0)).find((difference) => difference !== 0) ?? 0;
  const order = compare(wildcard ? want.length : Math.max(have.length, want.length));

  if (exact) return order === 0;
  if (operator === '!=') return order !== 0;
  if (operator.startsWith('~')) return order >= 0 && compare(Math.max(want.length - 1, 1)) === 0;
  return order === 0 ? operator.endsWith('=') : order > 0 === operator.startsWith('>');
}
