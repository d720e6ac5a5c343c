import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { type Brackets, type Comments, fillBrackets, insertItems, isSpread, removeItem } from './brackets.ts';
import { type Document, Refusal } from './document.ts';
import { type Edit, indentAt, indented, lineNumber, linesAtEnd, type Span, startsLine } from './text.ts';
import { decoded, isList, isTable, nameOf, narrowed, type Path, type Setting, type Value } from './value.ts';

const COMMENTS: Comments = {
  gap: /(?:\s|\/\/[^\n]*|\/\*[\s\S]*?\*\/)*/y,
  restOfLine: /(?:[ \t]|\/\*[\s\S]*?\*\/)*(?:\/\/[^\r\n]*)?/y,
};

/** How new text is laid out: over lines that are indented by `step`, or on one. */
interface Layout {
  readonly step?: string;
  readonly space: string;
}

/** JSON, with comments and trailing commas. The library's own `modify` is not used: it reformats the lines around an edit. */
export function parseJson(text: string): Document {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) {
    const problem = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw new Refusal(`this is not valid JSON: ${problem.toLowerCase()}.`, errors[0].offset);
  }

  const bracketsOf = (node: Node): Brackets => ({
    ...spanOf(node),
    text,
    items: childrenOf(node).map(spanOf),
    comments: COMMENTS,
  });

  function layoutIn(node: Node): Layout {
    const [property] = childrenOf(root);
    const tight =
      property && /^:\S/.test(text.slice(spanOf(childrenOf(property)[0] as Node).end, spanOf(property).end));
    const space = tight ? '' : ' ';
    if (childrenOf(node).length > 0 ? !isSpread(bracketsOf(node)) : node.parent && !layoutIn(holderOf(node)).step)
      return { space };
    const first = childrenOf(root).find(({ offset }) => startsLine(text, offset));
    return { space, step: (first && indentAt(text, first.offset)) || '  ' };
  }

  function find(path: Path): Node {
    return path.reduce((node: Node, key, at) => {
      const [member, second] = membersOf(node, key);
      if (member && second) {
        const message = `${nameOf(path.slice(0, at + 1))} is also on line ${lineNumber(text, member.offset)}. Remove one of the two.`;
        throw new Refusal(message, second.offset);
      }
      return contentOf(member as Node);
    }, root as Node);
  }

  function extend(node: Node, index: number, spell: (layout: Layout) => string[]): Edit[] {
    const layout = layoutIn(node);
    if (childrenOf(node).length === 0) return fillBrackets(bracketsOf(node), spell(layout), layout.step);
    return insertItems(bracketsOf(node), index, spell(layout), layout.space);
  }

  return {
    value: root ? read(root, text) : {},
    offsetOf(path) {
      let node = root;
      for (const key of path) node = node && contentOf(membersOf(node, key).at(-1) ?? node);
      return node?.offset ?? 0;
    },
    replace(path, value) {
      const node = find(path);
      const layout = layoutIn(childrenOf(node).length > 0 ? node : holderOf(node));
      return [{ ...spanOf(node), text: indented(spell(value, layout), indentAt(text, node.offset)) }];
    },
    add(path, entries) {
      if (!root) return [linesAtEnd(text, spell(entries, { step: '  ', space: ' ' }))];
      const node = find(path);
      return extend(node, childrenOf(node).length, (layout) => spellMembers(entries, layout));
    },
    editsItems: () => true,
    insert: (path, index, items) => extend(find(path), index, (layout) => spellMembers(items, layout)),
    remove(path) {
      const holder = find(path.slice(0, -1));
      const [member] = membersOf(holder, path.at(-1) as string | number);
      return removeItem(bracketsOf(holder), childrenOf(holder).indexOf(member as Node));
    },
  };
}

function childrenOf(node: Node | undefined): Node[] {
  return node?.children ?? [];
}

function spanOf({ offset, length }: Node): Span {
  return { start: offset, end: offset + length };
}

function membersOf(node: Node, key: string | number): Node[] {
  return childrenOf(node).filter((child, at) => (node.type === 'array' ? at : childrenOf(child)[0]?.value) === key);
}

function contentOf(member: Node): Node {
  return member.type === 'property' ? (childrenOf(member)[1] as Node) : member;
}

function holderOf({ parent }: Node): Node {
  return (parent?.type === 'property' ? parent.parent : parent) as Node;
}

function read(node: Node, text: string): Value {
  if (node.type === 'array') return childrenOf(node).map((item) => read(item, text));
  if (node.type === 'object')
    return Object.fromEntries(childrenOf(node).map((pair) => childrenOf(pair).map((side) => read(side, text))));
  const source = text.slice(node.offset, node.offset + node.length);
  if (node.type === 'string') return decoded(node.value, source);
  return /^-?\d{16,}$/.test(source) ? narrowed(BigInt(source)) : node.value;
}

function spell(value: Setting, layout: Layout): string {
  if (!isList(value) && !isTable(value)) return typeof value === 'bigint' ? String(value) : JSON.stringify(value);
  const [open, close] = isList(value) ? '[]' : '{}';
  const members = spellMembers(value, layout);
  if (!layout.step || members.length === 0) return open + members.join(`,${layout.space}`) + close;
  return `${open}${indented(`\n${members.join(',\n')}`, layout.step)}\n${close}`;
}

function spellMembers(value: object, layout: Layout): string[] {
  return Object.entries(value).map(
    ([key, item]) => (isList(value) ? '' : `${JSON.stringify(key)}:${layout.space}`) + spell(item, layout),
  );
}
