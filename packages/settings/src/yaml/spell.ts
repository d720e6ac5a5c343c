import { indented } from '../text.ts';
import { holdsSecret, isList, isTable, type Setting } from '../value.ts';

/** Plain scalars that are a boolean or null to some reader. Ruby's ignores case. */
export const KEYWORD = /^(?:y|n|yes|no|on|off|true|false|null)$/i;

// Only what every reader of YAML 1.1 or 1.2 takes for text goes without quotes: words, paths, sizes and addresses.
const PLAIN =
  /^(?:(?:[A-Za-z_/]|\.\.?\/)(?:[\w./@+=-]|:(?=[\w/])| (?=[\w/-]))*|[1-9]\d*[A-Za-z]{1,3}|\d+(?:\.\d+){2,}(?:[:/]\d+)?)$/;
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]/u;

export interface Style {
  /** One level of indentation. */
  readonly step: string;
  /** What a list's dashes are indented by, under its key. */
  readonly listStep: string;
  /** Whether text of several lines may be written as a `|` block. */
  readonly blocks: boolean;
}

/** A value on one line. Text keeps the kind of `quote` that it replaces, if it can. */
export function spellInline(value: Setting, quote?: string, inFlow = false): string {
  if (isList(value)) return `[${spellFlowMembers(value).join(', ')}]`;
  if (isTable(value)) return `{${spellFlowMembers(value).join(', ')}}`;
  if (typeof value === 'number') return spellNumber(value);
  if (typeof value !== 'string') return String(value);
  if (!quote && PLAIN.test(value) && !KEYWORD.test(value) && !(inFlow && value.includes(':'))) return value;
  if (quote === "'" && !UNPRINTABLE.test(value)) return `'${value.replaceAll("'", "''")}'`;
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(new RegExp(UNPRINTABLE, 'gu'), escaped);
}

export function spellFlowMembers(value: object): string[] {
  const spell = (item: Setting): string => spellInline(item, undefined, true);
  return Object.entries(value).map(([key, item]) => (isList(value) ? '' : `${spell(key)}: `) + spell(item));
}

/** The lines of a mapping or a list in block style, from column 0. */
export function spellBlock(value: object, style: Style): string {
  const lines = Object.entries(value).map(([key, item]) =>
    isList(value) ? `-${spellAfter('-', item, style)}` : `${spellInline(key)}:${spellAfter(':', item, style)}`,
  );
  return lines.join('\n');
}

/** What follows a key's colon or an item's dash. */
export function spellAfter(indicator: ':' | '-', value: Setting, style: Style): string {
  if (!takesLines(value, style)) return ` ${spellInline(value)}`;
  if (typeof value === 'string')
    return ` |${value.endsWith('\n') ? '' : '-'}${indented(`\n${value.replace(/\n$/, '')}`, style.step)}`;
  const block = spellBlock(value as object, style);
  if (indicator === '-') return ` ${indented(block, '  ')}`;
  return indented(`\n${block}`, isList(value) ? style.listStep : style.step);
}

export function takesLines(value: Setting, { blocks }: Style): boolean {
  if (typeof value !== 'string') return (isList(value) || isTable(value)) && Object.keys(value).length > 0;
  // A secret stays on one line, where it is masked whole.
  if (!blocks || !value.includes('\n') || holdsSecret(value)) return false;
  return !/^\s| \n| $|\n\n$/.test(value) && !UNPRINTABLE.test(value.replaceAll('\n', ''));
}

function spellNumber(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', '.inf').replace('NaN', '.nan');
  // YAML 1.1 wants a point before an exponent.
  return String(value).replace(/^(-?\d+)e/, '$1.0e');
}
