type Fixed = Record<'encoding' | 'lcCollate' | 'lcCtype', string>;

const ISO_8859 = [1, 2, 3, 4, 9, 10, 13, 14, 15, 16].map((part, at) => [`iso8859${part}`, `latin${at + 1}`] as const);

// The other names that the server takes, without their punctuation.
const ALIASES = new Map([
  ...ISO_8859,
  ['unicode', 'utf8'],
  ['koi8', 'koi8r'],
  ['win', 'win1251'],
  ['alt', 'win866'],
  ['posix', 'c'],
]);

/** How a database differs in what cannot be altered, such as `the encoding LATIN1, not UTF8`. */
export function fixedDifferences(current: Fixed, wanted: Partial<Fixed>): string[] {
  return (Object.keys(wanted) as (keyof Fixed)[]).flatMap((name) => {
    const value = wanted[name];
    return value && canonical(value) !== canonical(current[name]) ? `the ${name} ${current[name]}, not ${value}` : [];
  });
}

function canonical(name: string): string {
  const plain = name
    .toLowerCase()
    .replace(/[^a-z\d]/g, '')
    .replace(/^windows/, 'win');
  return ALIASES.get(plain) ?? plain;
}
