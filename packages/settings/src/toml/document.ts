import { type Brackets, fillBrackets, HASH_COMMENTS, insertItems, removeItem } from '../brackets.ts';
import type { Document } from '../document.ts';
import { type Edit, indentAt, linesAfter, linesAtEnd, linesBefore, matchAt, type Span, withoutLines } from '../text.ts';
import { type Path, type Settings, valueAt } from '../value.ts';
import { contentOf, membersOf, readToml, type Statement } from './read.ts';
import { isTableList, partTable, spellKey, spellPairs, spellSections, spellValue } from './spell.ts';

type Node = Statement['node'];

export function parseToml(text: string): Document {
  const { value, statements } = readToml(text);
  const under = (path: Path): Statement[] =>
    statements.filter((each) => path.every((key, at) => each.path[at] === key));
  const exactly = (path: Path): Node | undefined => under(path).find((each) => each.path.length === path.length)?.node;
  const sectionsUnder = (path: Path): Statement[] => under(path).filter(({ node }) => node.type === 'TOMLTable');

  function bracketsOf(node: Node): Brackets {
    const content = contentOf(node);
    return { ...spanOf(content), text, items: membersOf(content).map(spanOf), comments: HASH_COMMENTS };
  }

  function extend(node: Node, index: number, added: string[], padding = ''): Edit[] {
    const list = bracketsOf(node);
    return list.items.length > 0 ? insertItems(list, index, added) : fillBrackets(list, added, undefined, padding);
  }

  function pairsAfter(node: Node, prefix: Path, pairs: Settings): Edit {
    const equals = node.type === 'TOMLKeyValue' ? text.slice(node.key.range[1], node.value.range[0]) : ' = ';
    const lines = spellPairs(prefix, pairs, equals === '=' ? '=' : ' = ');
    return linesAfter(text, node.range[1], lines.map((line) => indentAt(text, node.range[0]) + line).join('\n'));
  }

  function sectionsAfter(path: Path, sections: string[]): Edit {
    const last = path.length > 0 ? sectionsUnder(path).at(-1) : undefined;
    // The comments right below a section are its own.
    const end = last ? last.node.range[1] + matchAt(/.*(?:\r?\n[ \t]*#.*)*/y, text, last.node.range[1]).length : 0;
    const lines = sections.join('\n\n');
    return last ? linesAfter(text, end, `\n${lines}`) : linesAtEnd(text, lines, true);
  }

  function add(path: Path, entries: Settings): Edit[] {
    const own = exactly(path);
    if (own && own.type !== 'TOMLTable')
      return extend(own, membersOf(contentOf(own)).length, spellPairs([], entries), ' ');
    const dotted = under(path).findLast(({ node, depth }) => node.type === 'TOMLKeyValue' && depth < path.length);
    if (dotted && !own) {
      const { node, depth } = dotted;
      if (node.parent.type !== 'TOMLInlineTable') return [pairsAfter(node, path.slice(depth), entries)];
      return extend(node.parent, membersOf(node.parent).indexOf(node) + 1, spellPairs(path.slice(depth), entries));
    }
    const { pairs, sections } = partTable(path, entries);
    // The sections wait for the next step, so that they cannot come between the pairs and their header.
    if (Object.keys(pairs).length === 0) return [sectionsAfter(path, sections)];
    const last = under(path).findLast(({ node, depth }) => node.type === 'TOMLKeyValue' && depth === path.length)?.node;
    if (last ?? own) return [pairsAfter((last ?? own) as Node, [], pairs)];
    const lines = (path.length > 0 ? spellSections(path, pairs, false) : spellPairs([], pairs)).join('\n');
    const [first] = sectionsUnder(path);
    return [first ? linesBefore(text, first.node.range[0], `${lines}\n`) : linesAtEnd(text, lines)];
  }

  function remove(path: Path): Edit[] {
    const doomed = under(path).filter(({ depth }) => depth < path.length);
    const { node, depth } = doomed[0] as Statement;
    const outer = path.slice(0, -1);
    // A table that is only implied by what it holds would go with the last of that.
    const vanishes = outer.length > 0 && !exactly(outer) && under(outer).length === under(path).length;
    const stub = node.type === 'TOMLTable' ? `[${spellKey(outer)}]` : `${spellKey(outer.slice(depth))} = {}`;
    const kept = vanishes ? [{ ...spanOf(node), text: stub }] : [];
    if (node.parent.type !== 'TOMLInlineTable' && node.parent.type !== 'TOMLArray')
      return [...kept, ...doomed.slice(kept.length).map((each) => withoutLines(text, spanOf(each.node)))];
    if (vanishes && doomed.length === 1) return kept;
    return removeItem(bracketsOf(node.parent), membersOf(node.parent).indexOf(node));
  }

  return {
    value,
    offsetOf: (path) =>
      under(path.filter((_, at) => valueAt(value, path.slice(0, at + 1)) !== undefined))[0]?.node.range[0] ?? 0,
    add,
    remove,
    replace(path, wanted) {
      const own = exactly(path);
      const old = own && contentOf(own);
      // Sections and dotted keys give way, and the next step adds the value.
      if (!old || old.type === 'TOMLTable') return remove(path);
      const kind = old.type === 'TOMLValue' ? (old.kind === 'string' ? old.style : old.kind) : undefined;
      return [{ ...spanOf(old), text: spellValue(wanted, kind === 'literal' || kind === 'float' ? kind : undefined) }];
    },
    editsItems: (path, wanted) => exactly(path) !== undefined || isTableList(wanted),
    insert(path, index, items) {
      const own = exactly(path);
      if (own)
        return extend(
          own,
          index,
          items.map((item) => spellValue(item)),
        );
      const sections = items.flatMap((item) => spellSections(path, item as Settings, true));
      if (index > 0) return [sectionsAfter([...path, index - 1], sections)];
      return [linesBefore(text, (exactly([...path, 0]) as Node).range[0], `${sections.join('\n\n')}\n`)];
    },
  };
}

function spanOf({ range: [start, end] }: Node): Span {
  return { start, end };
}
