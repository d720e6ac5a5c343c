import { type Data, didYouMean, isPlainObject } from '@fig-deploy/core';
import { at, FileError, type Place, type Warn } from '../file-error.ts';
import { keyLines } from '../formats/key-lines.ts';
import type { Group, Tree } from './tree.ts';

type Member = [name: string, value: unknown, place: Place];

const SECTIONS = ['hosts', 'vars', 'children'];

/** Reads a parsed YAML or JSON inventory: Ansible's nested form, what `ansible-inventory --list` prints, or a list. */
export function readStructured(tree: Tree, document: unknown, file: string, warn: Warn): void {
  const top = mapping(Array.isArray(document) ? { ungrouped: document } : document, 'an inventory', { file });
  if (typeof top.plugin === 'string') {
    throw new FileError(
      placeOf(top, 'plugin', { file }),
      `Ansible's inventory plugins (${top.plugin}) cannot run here. ` +
        `Save the hosts with \`ansible-inventory -i ${file} --list > hosts.json\`, and give that file.`,
    );
  }
  for (const member of members(top, 'an inventory', { file })) if (member[0] !== '_meta') addGroup(tree, member, warn);
  const { hostvars } = mapping(top._meta, '_meta', { file });
  for (const [host, variables, place] of members(hostvars, '_meta.hostvars', { file })) {
    tree.setHostVariables(host, mapping(variables, `the variables of ${host}`, place), place);
  }
}

function addGroup(tree: Tree, [name, definition, place]: Member, warn: Warn): Group {
  const group = tree.group(name);
  const sections = Array.isArray(definition) ? { hosts: definition } : mapping(definition, `the group ${name}`, place);
  for (const [key, value, where] of members(sections, name, place)) {
    if (key === 'hosts') addHosts(tree, group, value, where);
    else if (key === 'vars') {
      for (const [variable, given, line] of members(mapping(value, `the vars of ${name}`, where), key, where)) {
        tree.setGroupVariables(group, { [variable]: given }, line);
      }
    } else if (key === 'children') {
      for (const child of members(value, `the children of ${name}`, where)) {
        group.children.set(addGroup(tree, child, warn), child[2]);
      }
    } else {
      const hint = didYouMean(key, SECTIONS) || ' A group has hosts, vars and children.';
      warn(at(where, `"${key}" in the group ${name} is ignored.${hint}`));
    }
  }
  return group;
}

function addHosts(tree: Tree, group: Group, hosts: unknown, place: Place): void {
  for (const [pattern, variables, where] of members(hosts, `the hosts of ${group.name}`, place)) {
    tree.addHosts(group, pattern.trim(), mapping(variables, `the variables of ${pattern}`, where), where);
  }
}

/** The members of a mapping, of a list of names or of [name, value] pairs, or a lone name. */
function members(value: unknown, what: string, place: Place): Member[] {
  if (typeof value === 'string') return [[value, null, place]];
  if (!Array.isArray(value)) {
    const map = mapping(value, what, place);
    return Object.entries(map).map(([name, item]) => [name, item, placeOf(map, name, place)]);
  }
  return value.map((item, index) => {
    const [name, data, ...extra] = Array.isArray(item) ? item : [item];
    if (typeof name === 'string' && extra.length === 0) return [name, data, place];
    const hint = isPlainObject(item) && 'hosts' in item ? ' This looks like a playbook.' : '';
    throw new FileError(
      place,
      `item ${index + 1} of ${what} must be a name, in quotes if it looks like a number.${hint}`,
    );
  });
}

function mapping(value: unknown, what: string, place: Place): Data {
  if (value === undefined || value === null || value === '') return {};
  if (isPlainObject(value)) return value;
  throw new FileError(
    place,
    `${what} must be a mapping (key: value), not a ${Array.isArray(value) ? 'list' : typeof value}.`,
  );
}

function placeOf(map: Data, key: string, outer: Place): Place {
  return { file: outer.file, line: keyLines.get(map)?.get(key) ?? outer.line };
}
