import { unknownLine } from '../tool-output.ts';

const TABLE = /^table (\S+ \S+) \{.*?^\}$/gms;
const SET = /^\t(?:set|map) (\S+) .*?^\t\}$/gms;
// nft 1.1.7 says how full a set is, even with `--stateless`.
const COUNT = /\t# count \d+$/gm;
const ELEMENTS = /^\t\telements = \{((?:"[^"]*"|[^"}])*)\}\n/m;
const ELEMENT = /(?:"[^"]*"|[^",\s])(?:"[^"]*"|[^",])*/g;

export interface NftablesTable {
  /** As nft lists it, less the elements in `loose`. */
  readonly text: string;
  /** The elements of the sets that are dynamic or have timeouts. */
  readonly loose: readonly NftablesElement[];
}

export interface NftablesElement {
  readonly set: string;
  readonly text: string;
  readonly expires: boolean;
  /** Traffic or a program that bans for a while may have added it. */
  readonly transient: boolean;
}

/** Splits the output of `nft --stateless list ruleset` into tables, by family and name. */
export function parseTables(listing: string): Record<string, NftablesTable> {
  const stray = /^[^#\n].*/m.exec(listing.replace(TABLE, ''));
  if (stray) throw unknownLine('nft', stray[0]);
  return Object.fromEntries(
    [...listing.matchAll(TABLE)].map(([text, name]) => [name, parseTable(`${text.replace(COUNT, '')}\n`)]),
  );
}

function parseTable(table: string): NftablesTable {
  const loose: NftablesElement[] = [];
  const text = table.replace(SET, (body, set: string) => {
    if (!/^\t\t(flags .*(dynamic|timeout)|timeout )/m.test(body)) return body;
    const elements = ELEMENTS.exec(body)?.[1];
    if (elements === undefined && /^\t\telements /m.test(body)) throw unknownLine('nft', body);
    const fedForGood = [...table.matchAll(/\b(?:add|update) @(\S+) \{([^}]*)\}/g)].some(
      ([, name, element = '']) => name === set && !hasTimeout(element),
    );
    for (const element of elements?.match(ELEMENT) ?? []) {
      const expires = hasTimeout(element) || /^\t\ttimeout /m.test(body);
      const transient = expires || fedForGood || !/^\t\tflags .*timeout/m.test(body);
      loose.push({ set, text: element.trim(), expires, transient });
    }
    return body.replace(ELEMENTS, '');
  });
  return { text, loose };
}

function hasTimeout(element: string): boolean {
  return / timeout \d/.test(element.replace(/"[^"]*"/g, ''));
}
