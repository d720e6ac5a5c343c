import { type Data, isPlainObject } from '@fig-deploy/core';
import { exactFloat, exactMap, type Member, membersOf, untyped } from '@fig-deploy/templates/written';
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { at, FileError, type Place } from '../file-error.ts';
import { LIMITS, MIB } from '../limits.ts';
import type { DocumentOptions } from './document.ts';
import { keyLines } from './key-lines.ts';
import { indentContinued } from './yaml-continued.ts';
import { plainScalar } from './yaml-scalar.ts';

const STANDARD = 'tag:yaml.org,2002:';
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/.source;
// Where it looks like indentation, a separator or nothing at all, but YAML takes it for text.
const STRAY_SPACE = new RegExp(`^-?${ODD_SPACE}|:${ODD_SPACE}|${ODD_SPACE}$`);
const ODD_SPACE_PROBLEM = 'there is a no-break or other odd space here. Use a plain space, or quotes.';
const TYPES: Readonly<Record<string, string>> = { int: 'number', float: 'number', bool: 'boolean', null: 'object' };

/** Parses YAML as Ansible does: version 1.1, with merge keys. */
export function parseYaml(text: string, file: string, options: DocumentOptions): unknown {
  return untyped(parseExactYaml(text, file, options));
}

/** Keeps what Python would know of the values, and JavaScript would not. */
export function parseExactYaml(text: string, file: string, options: DocumentOptions): unknown {
  if (text.length > LIMITS.yamlMiB * MIB) {
    throw new FileError({ file }, `is larger than the limit of ${LIMITS.yamlMiB} MiB for YAML. Split it, or use JSON.`);
  }
  return new Reader(file, options).read(text);
}

interface Anchored {
  readonly value: unknown;
  readonly size: number;
  readonly height: number;
}

class Reader {
  readonly #file: string;
  readonly #options: DocumentOptions;
  #lines = new LineCounter();
  readonly #anchors = new Map<string, Anchored>();
  #size = 0;
  #deepest = 0;

  constructor(file: string, options: DocumentOptions) {
    this.#file = file;
    this.#options = options;
  }

  read(text: string): unknown {
    // The library takes seconds to overflow its stack on a long run of openers.
    const run = text.search(new RegExp(`(?:[[{] ?|- ){${LIMITS.depth * 10}}`));
    if (run >= 0) throw tooDeep({ file: this.#file, line: text.slice(0, run).split('\n').length });
    let document = this.#parse(text);
    for (let mended = indentContinued(text, document); mended; mended = indentContinued(text, document, mended.start)) {
      text = mended.text;
      document = this.#parse(text);
    }
    const { errors, contents } = document;
    const [error] = errors;
    if (!error) return this.#value(contents, 0, false);
    const place = this.#place(error.pos[0]);
    if (error.code === 'RESOURCE_EXHAUSTION') throw tooDeep(place);
    if (STRAY_SPACE.test(text.slice(...error.pos))) throw new FileError(place, ODD_SPACE_PROBLEM);
    if (error.code === 'MULTIPLE_DOCS')
      throw new FileError(place, 'a second YAML document starts here. Keep one a file.');
    throw new FileError(place, `this is not valid YAML: ${error.message.replace(/: ".*/s, '')}.`);
  }

  #parse(text: string): Document.Parsed {
    this.#lines = new LineCounter();
    return parseDocument(text, {
      schema: 'failsafe',
      resolveKnownTags: false,
      lineCounter: this.#lines,
      prettyErrors: false,
      // Its own check takes quadratic time.
      uniqueKeys: false,
    });
  }

  #value(node: ParsedNode | null, depth: number, unsafe: boolean): unknown {
    if (!node) return null;
    if (isAlias(node)) {
      const anchored = this.#anchors.get(node.source);
      if (!anchored) this.#fail(node, 'this alias has no complete anchor before it. Quote a value that starts with *.');
      this.#count(node, anchored.size, depth + anchored.height);
      return anchored.value;
    }
    const [sizeBefore, deepestBefore] = [this.#size, this.#deepest];
    this.#deepest = 0;
    this.#count(node, 1, depth);
    const literal = unsafe || this.#tagOf(node) === '!unsafe';
    const value = isScalar(node)
      ? this.#scalar(node, literal)
      : isMap(node)
        ? this.#map(node, depth, literal)
        : node.items.map((item) => this.#value(item, depth + 1, literal));
    if (node.anchor) {
      this.#anchors.set(node.anchor, { value, size: this.#size - sizeBefore, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return value;
  }

  // Ansible's tags take the form that they have in its JSON.
  #scalar(node: Scalar.Parsed, unsafe: boolean): unknown {
    const text = String(node.value ?? '');
    const tag = this.#tagOf(node);
    if (node.type === 'PLAIN' && STRAY_SPACE.test(text)) this.#fail(node, ODD_SPACE_PROBLEM);
    if (tag === '!vault') return { __ansible_vault: text };
    if (tag && Object.hasOwn(TYPES, tag)) {
      const value = plainScalar(text);
      if (typeof untyped(value) !== TYPES[tag]) this.#fail(node, `this value is not a !!${tag}.`);
      return tag === 'float' && typeof value === 'number' ? exactFloat(value) : value;
    }
    const value = node.type === 'PLAIN' && tag !== 'str' ? plainScalar(text) : text;
    return unsafe && typeof value === 'string' ? { __ansible_unsafe: value } : value;
  }

  #map(node: YAMLMap.Parsed, depth: number, unsafe: boolean): Data {
    const merged: Member[] = [];
    const own = new Map<string, Member>();
    const lines = new Map<string, number | undefined>();
    for (const pair of node.items) {
      const { key, name } = this.#key(pair.key);
      const value = this.#value(pair.value, depth + 1, unsafe);
      if (name === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        for (const source of [value].flat().reverse()) {
          if (!isPlainObject(source)) this.#fail(pair.key, '<< merges a mapping, or a list of them.');
          for (const member of membersOf(source)) merged.push(member);
        }
        continue;
      }
      const place = this.#place(pair.key.range[0]);
      if (own.has(name)) this.#options.warn(at(place, `this key replaces the same one on line ${lines.get(name)}.`));
      own.set(name, { key, name, value });
      lines.set(name, place.line);
    }
    const map = exactMap([...merged, ...own.values()]);
    keyLines.set(map, lines);
    return map;
  }

  // Its name is as written, so that a host named `no` or `010` keeps its name.
  #key(node: ParsedNode): Omit<Member, 'value'> {
    if (!isScalar(node) && !isAlias(node)) {
      this.#fail(node, 'a key cannot be a list or a mapping. Quote a value that starts with {{.');
    }
    const value = this.#value(node, 0, false);
    const name = String(isScalar(node) ? (node.value ?? '') : value);
    return { key: isPlainObject(value) ? name : value, name };
  }

  #tagOf(node: ParsedNode): string | undefined {
    const tag = node.tag?.replace(STANDARD, '');
    if (!tag || ['str', 'map', 'seq', ...Object.keys(TYPES)].includes(tag)) return tag;
    if (tag !== '!vault' && tag !== '!unsafe') {
      this.#fail(node, 'this tag is not supported. Quote a value that starts with !.');
    }
    return this.#options.ansible
      ? tag
      : this.#fail(node, `${tag} works only in Ansible's own files, such as group_vars/.`);
  }

  #count(node: ParsedNode, size: number, depth: number): void {
    this.#size += size;
    this.#deepest = Math.max(this.#deepest, depth);
    if (depth > LIMITS.depth) throw tooDeep(this.#place(node.range[0]));
    if (this.#size > LIMITS.values)
      this.#fail(node, `aliases expand to more than the limit of ${LIMITS.values} values.`);
  }

  #fail(node: ParsedNode, problem: string): never {
    throw new FileError(this.#place(node.range[0]), problem);
  }

  #place(offset: number): Place {
    return { file: this.#file, line: this.#lines.linePos(offset).line };
  }
}

function tooDeep(place: Place): FileError {
  return new FileError(place, `values nest more than ${LIMITS.depth} levels deep.`);
}
