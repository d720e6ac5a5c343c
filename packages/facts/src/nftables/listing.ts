const TABLE = /^table (\S+ \S+) \{.*?^\}$/gms;
const SET = /^\t(?:set|map) .*?^\t\}$/gms;

/** Splits the output of `nft --stateless list ruleset` into tables, less the elements that come and go with traffic. */
export function parseTables(listing: string): Record<string, string> {
  const steady = listing.replace(SET, (set) =>
    /^\t\t(flags .*(dynamic|timeout)|timeout )/m.test(set) ? set.replace(/^\t\telements = \{.*?\}\n/ms, '') : set,
  );
  return Object.fromEntries([...steady.matchAll(TABLE)].map(([text, name]) => [name, `${text}\n`]));
}
