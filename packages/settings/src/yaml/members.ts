import { type CST, isMap, isScalar, isSeq, type ParsedNode, visit, type YAMLMap, type YAMLSeq } from 'yaml';
import { lineStart, type Span } from '../text.ts';
import { isEmpty, isMerge, keyOf, type ParsedPair } from './read.ts';
import type { Style } from './spell.ts';

export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

/** A pair or an item, from its key or dash to the end of its value, without the comments after it. */
export interface Member extends Span {
  /** Absent for `<<`. */
  readonly key?: string | number;
  readonly node: ParsedNode | null;
  /** Where the colon or the dash ends. */
  readonly indicator?: number;
  /** The value's anchor and tag, and the comments before it. */
  readonly props: readonly CST.SourceToken[];
}

export function isCollection(node: ParsedNode | null | undefined): node is Collection {
  return isMap(node) || isSeq(node);
}

/** Whether a node is a mapping, a list or a text in block style, which takes whole lines. */
export function isBlock(node: ParsedNode | null): boolean {
  return isCollection(node) ? !node.flow : isScalar(node) && node.type?.startsWith('BLOCK') === true;
}

const known = new WeakMap<Collection, Member[]>();

export function membersOf(collection: Collection, text: string): Member[] {
  const members = known.get(collection) ?? findMembers(collection, text);
  known.set(collection, members);
  return members;
}

function findMembers(collection: Collection, text: string): Member[] {
  if (isMap(collection)) return collection.items.map((pair) => pairMember(pair, text));
  const { items = [] } = collection.srcToken as { items?: CST.CollectionItem[] };
  const written = items.filter(({ start, value, sep }) => value ?? sep ?? start.some(isSyntax));
  return collection.items.map((node, key) => {
    const tokens = written[key]?.start ?? [];
    const dash = tokens.findIndex(({ type }) => type === 'seq-item-ind');
    return member(
      key,
      node,
      tokens.find(isSyntax)?.offset ?? node.range[0],
      tokens[dash],
      tokens.slice(dash + 1),
      text,
    );
  });
}

function pairMember(pair: ParsedPair, text: string): Member {
  const { start = [], sep = [] } = pair.srcToken ?? {};
  const colon = sep.findIndex(({ type }) => type === 'map-value-ind');
  const from = start.find(isSyntax)?.offset ?? pair.key.range[0];
  const key = isMerge(pair) ? undefined : keyOf(pair, text);
  const found = member(key, pair.value, from, sep[colon], colon < 0 ? [] : sep.slice(colon + 1), text);
  return colon < 0 ? { ...found, end: Math.max(found.end, endOf(pair.key, text)) } : found;
}

function member(
  key: Member['key'],
  node: ParsedNode | null,
  start: number,
  indicator: CST.SourceToken | undefined,
  props: CST.SourceToken[],
  text: string,
): Member {
  const last = props.findLast(isSyntax) ?? indicator;
  const end = node && !isEmpty(node) ? endOf(node, text) : last ? last.offset + last.source.length : start + 1;
  return { key, node, start, end, indicator: indicator && indicator.offset + 1, props };
}

function isSyntax({ type }: CST.SourceToken): boolean {
  return ['seq-item-ind', 'explicit-key-ind', 'anchor', 'tag'].includes(type);
}

function endOf(node: ParsedNode, text: string): number {
  if (!isBlock(node)) return node.range[1];
  if (isCollection(node)) return (membersOf(node, text).at(-1) as Member).end;
  const source = text.slice(node.range[0], node.range[1]);
  // Blank lines at the end are part of the text only after `|+`, or if they are indented further than it.
  const indent = /\n( *)[^ \r\n]/.exec(source)?.[1]?.length ?? '';
  const blank = /^.\d?\+/.test(source) ? /\r?\n$/ : new RegExp(`(?:\\r?\\n {0,${indent}})+$`);
  return node.range[0] + source.replace(blank, '').length;
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

/** How the file indents mappings and lists, by the first of each that is under a key. */
export function indentationOf(root: ParsedNode | undefined, text: string): Omit<Style, 'blocks'> {
  const steps: { map?: number; list?: number } = {};
  visit(root ?? null, {
    Pair(_, pair) {
      const { key, value } = pair as ParsedPair;
      if (!isCollection(value) || value.flow) return;
      const step = columnOf(text, value.range[0]) - columnOf(text, key.range[0]);
      if (step >= (isMap(value) ? 1 : 0)) steps[isMap(value) ? 'map' : 'list'] ??= step;
    },
  });
  const { map = steps.list || 2, list = map } = steps;
  return { step: ' '.repeat(map), listStep: ' '.repeat(list) };
}
