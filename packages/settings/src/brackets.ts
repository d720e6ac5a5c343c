import {
  type Edit,
  indentAt,
  indented,
  insertion,
  lineEnd,
  linesAfter,
  matchAt,
  type Span,
  startsLine,
  withoutLines,
} from './text.ts';

/** Items with commas between them, in `{}` or `[]`: all of JSON, YAML's flow style, and TOML's inline values. */
export interface Brackets extends Span {
  readonly text: string;
  readonly items: readonly Span[];
  readonly comments: Comments;
}

/** Sticky patterns for white space and comments: any amount, and as much as starts on one line. */
export interface Comments {
  readonly gap: RegExp;
  readonly restOfLine: RegExp;
}

export const HASH_COMMENTS: Comments = { gap: /(?:\s|#[^\n]*)*/y, restOfLine: /[ \t]*(?:#[^\r\n]*)?/y };

/** Whether new items go on lines of their own. */
export function isSpread({ text, items }: Brackets): boolean {
  return items.some(({ start }) => startsLine(text, start));
}

/** Adds items to brackets that hold at least one. */
export function insertItems(list: Brackets, index: number, added: readonly string[], space = ' '): Edit[] {
  const { text, items } = list;
  const beside = items[Math.max(index - 1, 0)] as Span;
  const indent = indentAt(text, (items.findLast(({ start }) => startsLine(text, start)) ?? beside).start);
  const between = isSpread(list) ? `\n${indent}` : space;
  const joined = added.map((item) => indented(item, indent)).join(`,${between}`);
  const comma = index === 0 ? list.start : commaAfter(list, beside);
  const end = endOfLine(list, comma === undefined ? beside.end : comma + 1);
  if (end !== undefined && isSpread(list)) {
    if (comma !== undefined) return [linesAfter(text, end, `${indent}${joined},`)];
    return [insertion(beside.end, ','), linesAfter(text, end, indent + joined)];
  }
  return [
    index === 0 ? insertion(beside.start, `${joined},${between}`) : insertion(beside.end, `,${between}${joined}`),
  ];
}

/** Adds items to brackets that hold none, but may hold comments. With a `step`, each gets a line, indented by that. */
export function fillBrackets(list: Brackets, added: readonly string[], step?: string, padding = ''): Edit[] {
  const { text, start, end } = list;
  const inside = text.slice(start + 1, end - 1);
  if (step === undefined && /^[ \t]*$/.test(inside))
    return [{ start: start + 1, end: end - 1, text: padding + added.join(', ') + padding }];
  const outer = indentAt(text, start);
  const lines = indented(`\n${added.join(',\n')}`, outer + (step ?? '  '));
  const last = start + 1 + inside.trimEnd().length;
  if (startsLine(text, end - 1)) return [insertion(lineEnd(text, last), lines)];
  return [{ start: last, end: end - 1, text: `${lines}\n${outer}` }];
}

/** Removes an item and one comma. If it has lines to itself they go too, with a comment at their end. */
export function removeItem(list: Brackets, index: number): Edit[] {
  const { text, items } = list;
  const item = items[index] as Span;
  const own = commaAfter(list, item);
  const comma = own ?? (index > 0 ? commaAfter(list, items[index - 1] as Span) : undefined);
  const commas = comma === undefined ? [] : [{ start: comma, end: comma + 1, text: '' }];
  const adjoins = own !== undefined && /^[ \t]*$/.test(text.slice(item.end, own));
  const after = adjoins ? own + 1 : item.end;
  const end = endOfLine(list, after);
  if (end !== undefined && startsLine(text, item.start)) return [withoutLines(text, { ...item, end }), ...commas];
  if (adjoins && end === undefined)
    return [{ start: item.start, end: after + matchAt(/[ \t]*/y, text, after).length, text: '' }];
  let { start } = item;
  if (!startsLine(text, start)) while (text[start - 1] === ' ') start--;
  return [{ start, end: item.end, text: '' }, ...commas];
}

function commaAfter({ text, comments }: Brackets, { end }: Span): number | undefined {
  const at = end + matchAt(comments.gap, text, end).length;
  return text[at] === ',' ? at : undefined;
}

/** Where the line ends, if nothing but comments follows an offset. */
function endOfLine({ text, comments }: Brackets, at: number): number | undefined {
  const end = at + matchAt(comments.restOfLine, text, at).length;
  return end === lineEnd(text, end) ? end : undefined;
}
