import { type Data, didYouMean } from '@fig-deploy/core';
import { FileError, type Place } from '../file-error.ts';
import { pythonLiteral } from '../formats/python-literal.ts';
import { splitWords } from '../formats/shlex.ts';
import type { Group, Tree } from './tree.ts';

const SECTION = /^\[\s*([^:\]\s]+)\s*(?::\s*(\w+)\s*)?\]\s*(?:#.*)?$/;
const CHILD = /^([^:\]\s]+)\s*(?:#.*)?$/;

/** Reads an INI inventory. A plain list of hosts is one without sections. */
export function readIni(tree: Tree, text: string, file: string): void {
  const declared = new Set(tree.groups.keys());
  const mentions: [name: string, place: Place][] = [];
  let section: { group: Group; kind: string } = { group: tree.ungrouped, kind: 'hosts' };
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim();
    const place = { file, line: index + 1 };
    if (!line || /^[#;]/.test(line)) continue;
    const header = readHeader(line, place);
    if (header) {
      section = { group: tree.group(header.name), kind: header.kind };
      if (header.kind === 'vars') mentions.push([header.name, place]);
      else declared.add(header.name);
    } else if (section.kind === 'hosts') {
      const { pattern, variables } = readHost(line, place);
      tree.addHosts(section.group, pattern, variables, place);
    } else if (section.kind === 'vars') {
      tree.setGroupVariables(section.group, readVariable(line, place), place);
    } else {
      const child = CHILD.exec(line)?.[1];
      if (!child) throw new FileError(place, `each line of [${section.group.name}:children] is the name of one group.`);
      section.group.children.set(tree.group(child), place);
      mentions.push([child, place]);
    }
  }
  for (const [name, place] of mentions) {
    if (declared.has(name)) continue;
    throw new FileError(place, `there is no group "${name}".${didYouMean(name, declared) || ` Add a line [${name}].`}`);
  }
}

function readHeader(line: string, place: Place): { name: string; kind: string } | undefined {
  const [, name, kind = 'hosts'] = SECTION.exec(line) ?? [];
  if (name && ['hosts', 'vars', 'children'].includes(kind)) return { name, kind };
  if (!name && !/^\[(.*\]|[^\]]*)$/.test(line)) return undefined;
  throw new FileError(place, 'a section is [group], [group:vars] or [group:children], with no space in the name.');
}

function readHost(line: string, place: Place): { pattern: string; variables: Data } {
  const words = splitWords(line, { comments: true });
  if (!words) throw new FileError(place, 'a quote is not closed, or a backslash ends the line.');
  const [pattern = '', ...assignments] = words;
  const entries = assignments.map((word, at) => {
    const equals = word.indexOf('=');
    if (equals > 0) return [word.slice(0, equals), pythonLiteral(word.slice(equals + 1))];
    throw new FileError(
      place,
      `word ${at + 2} is not key=value. Give one host a line, put no spaces around =, and quote values with spaces.`,
    );
  });
  return { pattern, variables: Object.fromEntries(entries) };
}

function readVariable(line: string, place: Place): Data {
  const equals = line.indexOf('=');
  if (equals < 1) throw new FileError(place, 'each line of a :vars section is key=value.');
  return { [line.slice(0, equals).trim()]: pythonLiteral(line.slice(equals + 1).trim()) };
}
