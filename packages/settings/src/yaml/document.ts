import { isAlias, isScalar, type ParsedNode } from 'yaml';
import { type Brackets, fillBrackets, HASH_COMMENTS, insertItems, removeItem } from '../brackets.ts';
import { type Document, Refusal } from '../document.ts';
import {
  type Edit,
  indented,
  insertion,
  lineEnd,
  lineNumber,
  linesAfter,
  linesAtEnd,
  matchAt,
  nextLine,
  startsLine,
  withoutLines,
} from '../text.ts';
import { nameOf, type Path, type Setting, type Settings } from '../value.ts';
import { type Collection, columnOf, indentationOf, isBlock, isCollection, type Member, membersOf } from './members.ts';
import { isEmpty, readYaml } from './read.ts';
import { type Style, spellAfter, spellBlock, spellFlowMembers, spellInline, takesLines } from './spell.ts';

interface Place {
  readonly holder: Collection;
  readonly member: Member;
}

/** Edits go by the library's source tokens. Printing its document again would respell and refold other lines. */
export function parseYaml(text: string): Document {
  const { root, value, aliases, endMarker } = readYaml(text);
  let steps: Omit<Style, 'blocks'> | undefined;
  const indentation = (): Omit<Style, 'blocks'> => (steps ??= indentationOf(root, text));

  /** The members along a path, as far as they are written out. */
  function trail(path: Path): Place[] {
    const places: Place[] = [];
    let holder: ParsedNode | null | undefined = root;
    for (const key of path) {
      if (!isCollection(holder)) break;
      const member: Member | undefined = membersOf(holder, text).findLast((each) => each.key === key);
      if (!member) break;
      places.push({ holder, member });
      holder = member.node;
    }
    return places;
  }

  /** The place of a value that can be edited without doubt. `inside` is for a change to what it holds. */
  function find(path: Path, inside = false): Place {
    const places = trail(path);
    for (const [at, { holder, member }] of places.entries()) {
      const name = nameOf(path.slice(0, at + 1));
      const first = membersOf(holder, text).find(({ key }) => key === member.key) as Member;
      if (first.start !== member.start)
        throw new Refusal(
          `${name} is also on line ${lineNumber(text, first.start)}. Remove one of the two.`,
          member.start,
        );
      if (isAlias(member.node) && (inside || at < path.length - 1))
        throw new Refusal(`${name} is an alias, so a change in it would also change its anchor.`, member.start);
    }
    if (places.length === path.length) return places.at(-1) as Place;
    const name = nameOf(path.slice(0, places.length + 1));
    const holder = (places.at(-1)?.member.node ?? root) as Collection;
    const merge = membersOf(holder, text).find(({ key }) => key === undefined);
    throw new Refusal(
      `${name} comes from this <<, so it can be replaced here but not changed or removed.`,
      merge?.start,
    );
  }

  /** A `|` block would take in the indented comments and spaces after it, and needs a line end. */
  function styleAt(end: number, column: number): Style {
    const next = matchAt(/(?:\r?\n)* */y, text, nextLine(text, end)).replace(/\r?\n/g, '');
    return { ...indentation(), blocks: next.length <= column && (text.includes('\n', end) || text === '') };
  }

  function bracketsOf(node: Collection): Brackets {
    return { start: node.range[0], end: node.range[1], text, items: membersOf(node, text), comments: HASH_COMMENTS };
  }

  function rewrite({ holder, member }: Place, wanted: Setting): Edit[] {
    const { node, indicator, props, start, end } = member;
    const column = columnOf(text, start);
    const style = styleAt(end, column);
    const sign = typeof member.key === 'number' ? '-' : ':';
    if (!node || (indicator === undefined && (sign === ':' || !holder.flow)))
      throw new Refusal('this key has no colon after it, so it cannot be given a value.', start);
    const anchor = props.find(({ type }) => type === 'anchor')?.source;
    const staysFlow = isCollection(node) && node.flow && node.items.length > 0;
    const inline = holder.flow || staysFlow || !takesLines(wanted, style);
    if (inline && !isBlock(node)) {
      const quote = isScalar(node) ? /^['"]/.exec(text.slice(node.range[0], end))?.[0] : undefined;
      const spelled = (anchor ? `${anchor} ` : '') + spellInline(wanted, quote, holder.flow);
      const from =
        props.find(({ type }) => type === 'anchor' || type === 'tag')?.offset ?? (isEmpty(node) ? end : node.range[0]);
      return [{ start: from, end, text: from === indicator ? ` ${spelled}` : spelled }];
    }
    // An anchor or a comment on the first line pushes a list's item down to the next.
    const comment = commentOn(member);
    const pushed = sign === '-' && (anchor || comment) && typeof wanted !== 'string';
    const spelled = spellAfter(pushed ? ':' : sign, wanted, pushed ? { ...style, listStep: style.step } : style);
    const lines = indented(spelled, ' '.repeat(column)).replace(/\n|$/, (after) => comment + after);
    return [{ start: indicator as number, end: lineEnd(text, end), text: (anchor ? ` ${anchor}` : '') + lines }];
  }

  /** The comment on a member's first line, with the space before it. */
  function commentOn({ node, props, indicator = 0, end }: Member): string {
    const header = node?.srcToken?.type === 'block-scalar' ? node.srcToken.props : [];
    const token = [...props, ...header].find(
      ({ type, offset }) => type === 'comment' && offset < lineEnd(text, indicator),
    );
    if (token) return /[ \t]*#.*/.exec(text.slice(indicator, lineEnd(text, indicator)))?.[0] ?? '';
    return isBlock(node) ? '' : matchAt(/[ \t]+#.*/y, text, end);
  }

  function extend(path: Path, index: number | undefined, added: Settings | readonly Setting[]): Edit[] {
    const place = path.length > 0 ? find(path, true) : undefined;
    const node = (place?.member.node ?? root) as Collection;
    const members = membersOf(node, text);
    if (members.length === 0 && !text.slice(node.range[0], node.range[1]).includes('#')) {
      if (place) return rewrite(place, added);
      const [start, end] = node.range;
      if (columnOf(text, start) === 0 && end === lineEnd(text, end))
        return [{ start, end, text: spellBlock(added, styleAt(end, 0)) }];
    }
    if (node.flow) {
      const items = spellFlowMembers(added);
      if (members.length === 0) return fillBrackets(bracketsOf(node), items);
      return insertItems(bracketsOf(node), index ?? members.length, items);
    }
    const { start } = members[0] as Member;
    const indent = ' '.repeat(columnOf(text, start));
    const before = members[(index ?? members.length) - 1];
    if (!before) {
      const style = { ...indentation(), blocks: true };
      return [insertion(start, `${indented(spellBlock(added, style), indent)}\n${indent}`)];
    }
    if (!text.includes('\n', before.end) && endsInBlockText(before))
      throw new Refusal(
        'the file ends in this text without a line end, and adding one would change the text.',
        before.end,
      );
    // Comments that are indented under the last value belong to it.
    const deeper = new RegExp(`.*(?:\\r?\\n${indent} +#.*)*`, 'y');
    const end = before.end + matchAt(deeper, text, before.end).length;
    return [linesAfter(text, end, indent + indented(spellBlock(added, styleAt(end, indent.length)), indent))];
  }

  function endsInBlockText({ node }: Member): boolean {
    if (!node || !isBlock(node)) return false;
    return isCollection(node)
      ? endsInBlockText(membersOf(node, text).at(-1) as Member)
      : !matchAt(/.\d?-/y, text, node.range[0]);
  }

  function remove(path: Path): Edit[] {
    const outer = path.length > 1 ? find(path.slice(0, -1), true) : undefined;
    const holder = (outer?.member.node ?? root) as Collection;
    const members = membersOf(holder, text);
    const index = members.findIndex(({ key }) => key === path.at(-1));
    const member = members[index] ?? find(path).member;
    if (holder.flow) return removeItem(bracketsOf(holder), index);
    const next = members[index + 1];
    if (members.length === 1) {
      // With nothing under it, the key would read as null.
      if (!outer || !startsLine(text, member.start)) return [{ ...member, text: '{}' }];
      const { indicator = 0, props } = outer.member;
      const last = props.findLast(({ type }) => type === 'anchor' || type === 'tag');
      return [insertion(last ? last.offset + last.source.length : indicator, ' {}'), withoutLines(text, member)];
    }
    if (startsLine(text, member.start) || !next) return [withoutLines(text, member)];
    // It shares its line with a dash, so what follows moves up.
    const rest = nextLine(text, member.end);
    return [{ start: member.start, end: rest + matchAt(/\s*/y, text, rest).length, text: '' }];
  }

  return {
    value,
    offsetOf: (path) => trail(path).at(-1)?.member.start ?? root?.range[0] ?? 0,
    remove,
    replace(path, wanted) {
      const key = path.at(-1) as string;
      const inherited = trail(path).length === path.length - 1;
      return inherited ? extend(path.slice(0, -1), undefined, { [key]: wanted }) : rewrite(find(path), wanted);
    },
    add(path, entries) {
      if (root) return extend(path, undefined, entries);
      const lines = spellBlock(entries, styleAt(Math.max((endMarker ?? text.length) - 1, 0), 0));
      return [endMarker === undefined ? linesAtEnd(text, lines) : insertion(endMarker, `${lines}\n`)];
    },
    editsItems(path) {
      const places = trail(path);
      return places.length === path.length && !isAlias(places.at(-1)?.member.node);
    },
    insert: extend,
    sideEffect(path) {
      const { start, end } = trail(path).at(-1)?.member ?? { start: 0, end: text.length };
      const within = (offset = -1): boolean => offset >= start && offset <= end + 1;
      for (const [alias, target] of aliases) {
        if (!within(alias.range?.[0]) && !within(target.range[0])) continue;
        const anchor = lineNumber(text, text.lastIndexOf(`&${alias.source}`, target.range[0]));
        const advice = 'Set each place that should change, or write the alias out.';
        return new Refusal(
          `the edit would also change other keys, through this alias of the anchor on line ${anchor}. ${advice}`,
          alias.range?.[0],
        );
      }
      return undefined;
    },
  };
}
