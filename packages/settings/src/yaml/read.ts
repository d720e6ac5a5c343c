import { yamlScalarKind } from '@fig-deploy/core';
import { type Alias, isAlias, isMap, isScalar, type Pair, type ParsedNode, parseDocument, type Scalar } from 'yaml';
import { Refusal } from '../document.ts';
import { decoded, isTable, narrowed, type Value, Verbatim } from '../value.ts';
import { KEYWORD } from './spell.ts';

export type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

const MOST_VALUES = 5_000_000;

export interface YamlFile {
  /** Absent if the file holds only comments and markers. */
  readonly root?: ParsedNode;
  readonly value: Value;
  /** The node that each alias stands for. */
  readonly aliases: ReadonlyMap<Alias, ParsedNode>;
  /** Where a `...` line ends the document. */
  readonly endMarker?: number;
}

/** Reads one document as YAML 1.2 with merge keys. What YAML 1.1 reads in another way is marked as verbatim. */
export function readYaml(text: string): YamlFile {
  const { contents, errors } = parseDocument(text, {
    schema: 'core',
    merge: false,
    resolveKnownTags: false,
    intAsBigInt: true,
    keepSourceTokens: true,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const [error] = errors;
  if (error?.code === 'MULTIPLE_DOCS')
    throw new Refusal('a second YAML document starts here, so it is not clear which is meant.', error.pos[0]);
  if (error) throw new Refusal(`this is not valid YAML: ${error.message.replace(/: .*/s, '')}.`, error.pos[0]);

  const anchors = new Map<string, ParsedNode>();
  const finished = new Map<ParsedNode, { value: Value; size: number }>();
  const aliases = new Map<Alias, ParsedNode>();
  let size = 0;

  function read(node: ParsedNode | null): Value {
    if (!node) return null;
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      const known = target && finished.get(target);
      if (!known) throw new Refusal('this alias has no complete anchor before it.', node.range[0]);
      aliases.set(node, target);
      size += known.size;
      if (size > MOST_VALUES) throw new Refusal(`aliases expand to more than ${MOST_VALUES} values.`, node.range[0]);
      return known.value;
    }
    const before = size++;
    if (node.anchor) anchors.set(node.anchor, node);
    const value = isScalar(node) ? scalarOf(node, text) : isMap(node) ? tableOf(node.items) : node.items.map(read);
    if (node.anchor) finished.set(node, { value, size: size - before });
    return value;
  }

  function tableOf(pairs: readonly ParsedPair[]): Value {
    let inherited: [string, Value][] = [];
    const own: [string, Value][] = [];
    for (const pair of pairs) {
      if (isAlias(pair.key)) throw new Refusal('a key that is an alias is not supported.', pair.key.range[0]);
      read(pair.key);
      const value = read(pair.value);
      if (!isMerge(pair)) own.push([keyOf(pair, text), value]);
      for (const source of isMerge(pair) ? [value].flat().reverse() : []) {
        if (!isTable(source)) throw new Refusal('<< merges a mapping, or a list of them.', pair.key.range[0]);
        inherited = inherited.concat(Object.entries(source));
      }
    }
    return Object.fromEntries([...inherited, ...own]);
  }

  const root = contents && !isEmpty(contents) ? contents : undefined;
  return { root, value: root ? read(root) : {}, aliases, endMarker: /^\.\.\.(?:\s|$)/m.exec(text)?.index };
}

export function isMerge({ key }: ParsedPair): boolean {
  return isScalar(key) && key.type === 'PLAIN' && key.source === '<<';
}

/** A key as it is written, so that `on` and `010` keep their names. */
export function keyOf({ key }: ParsedPair, text: string): string {
  return isScalar(key) ? key.source : text.slice(key.range[0], key.range[1]).trim();
}

export function isEmpty(node: ParsedNode): boolean {
  return isScalar(node) && node.range[0] === node.range[1];
}

function scalarOf(node: Scalar.Parsed, text: string): Value {
  const { source, tag, type } = node;
  const value = typeof node.value === 'bigint' ? narrowed(node.value) : (node.value as Value);
  if (typeof value === 'string') decoded(value, text.slice(node.range[0], node.range[1]));
  if (tag) return tag === 'tag:yaml.org,2002:str' ? value : new Verbatim(`${tag} ${source}`, value);
  if (type !== 'PLAIN') return value;
  const isTextIn11 = yamlScalarKind(source) === 'string';
  const differs =
    typeof value === 'string' ? !isTextIn11 || KEYWORD.test(source) : isTextIn11 || /^[-+]?0\d+$/.test(source);
  return differs ? new Verbatim(source, value) : value;
}
