import type { Data } from '@fig-deploy/core';
import toposort from 'toposort';
import { FileError, type Place } from '../file-error.ts';
import type { Layer } from '../formats/document.ts';
import { expandRanges, splitPort } from '../host-pattern.ts';
import { LIMITS } from '../limits.ts';
import { markSecret, sourceOf } from '../secret-values.ts';

export interface Group {
  readonly name: string;
  readonly hosts: Set<string>;
  /** Each child, and where it was made one. */
  readonly children: Map<Group, Place>;
  readonly layers: Layer[];
  priority: number;
}

/** Hosts and nested groups, as Ansible's files declare them. */
export class Tree {
  readonly groups = new Map<string, Group>();
  readonly hosts = new Map<string, Layer[]>();
  /** The file that first names each host. */
  readonly hostFiles = new Map<string, string>();
  readonly encryptedFiles = new Set<string>();
  readonly all = this.group('all');
  readonly ungrouped = this.group('ungrouped');

  group(name: string): Group {
    const group = this.groups.get(name) ?? { name, hosts: new Set(), children: new Map(), layers: [], priority: 1 };
    this.groups.set(name, group);
    return group;
  }

  addHosts(group: Group, written: string, variables: Data, place: Place): void {
    const { pattern, port } = splitPort(written);
    if (/^-|^$|[\s\p{C},;="'“”‘’{}]|[^:]:$/u.test(pattern)) {
      // What follows an equals sign may be a password.
      const shown = JSON.stringify(pattern.replace(/=.*/s, '=...').slice(0, 80)).replace(/\p{Cf}/gu, '<invisible>');
      throw new FileError(place, `${shown} is not a host name. Give one host a line, before its variables.`);
    }
    for (const name of expandRanges(pattern, place)) {
      if (!this.hosts.has(name)) {
        if (this.hosts.size >= LIMITS.hosts) throw new FileError(place, `there are more than ${LIMITS.hosts} hosts.`);
        this.hosts.set(name, []);
        this.hostFiles.set(name, place.file);
        // Ansible heeds a port only where it first meets the host.
        if (port) this.setHostVariables(name, { ansible_port: port }, place);
      }
      group.hosts.add(name);
      this.setHostVariables(name, variables, place);
    }
  }

  setHostVariables(name: string, variables: Data, place: Place): void {
    if (Object.keys(variables).length > 0) this.hosts.get(name)?.push(this.#layer(variables, place));
  }

  setGroupVariables(group: Group, { ansible_group_priority: priority, ...variables }: Data, place: Place): void {
    if (priority !== undefined) {
      group.priority = Math.trunc(Number(priority));
      if (Number.isNaN(group.priority)) throw new FileError(place, 'ansible_group_priority must be a number.');
    }
    group.layers.push(this.#layer(variables, place));
  }

  /**
   * Gives every group the hosts of its descendants, and lists the groups from the one whose variables count least:
   * by depth, then priority, then name.
   */
  flatten(): Group[] {
    const parentsFirst = this.#parentsFirst();
    const depths = new Map<Group, number>([[this.all, 0]]);
    const depthOf = (group: Group): number => depths.get(group) ?? 1;
    for (const parent of parentsFirst) {
      for (const [child, place] of parent.children) {
        if (child === this.all) throw new FileError(place, 'the group "all" cannot be a child of another.');
        depths.set(child, Math.max(depthOf(child), depthOf(parent) + 1));
        if (depthOf(child) > LIMITS.depth) throw tooDeep(place);
      }
    }
    const named = parentsFirst.filter((group) => group !== this.all && group !== this.ungrouped);
    const grouped = new Set(named.flatMap((group) => [...group.hosts]));
    this.ungrouped.hosts.clear();
    for (const host of this.hosts.keys()) if (!grouped.has(host)) this.ungrouped.hosts.add(host);
    const children = new Set(parentsFirst.flatMap((group) => [...group.children.keys()]));
    const roots = [...this.groups.values()].filter((group) => !children.has(group));
    const members = parentsFirst.map((group) =>
      hostsUnder(group, group === this.all ? [this.ungrouped, ...group.children.keys(), ...roots] : []),
    );
    for (const [at, group] of parentsFirst.entries()) for (const host of members[at] ?? []) group.hosts.add(host);
    return parentsFirst.sort(
      (a, b) => depthOf(a) - depthOf(b) || a.priority - b.priority || (a.name < b.name ? -1 : 1),
    );
  }

  #parentsFirst(): Group[] {
    const groups = [...this.groups.values()];
    const links = groups.flatMap((parent) => [...parent.children].map(([child, place]) => ({ parent, child, place })));
    try {
      const edges = links.map(({ parent, child }): [string, string] => [parent.name, child.name]);
      return toposort.array([...this.groups.keys()], edges).map((name) => this.group(name));
    } catch (error) {
      // toposort recurses, and names a node of a cycle only in its message.
      const name = /node was:(".*")$/s.exec(String(error))?.[1];
      const link = links.findLast(({ child }) => JSON.stringify(child.name) === name);
      if (!link) throw tooDeep({ file: links[0]?.place.file ?? 'The inventory' });
      throw new FileError(link.place, `the group ${name} contains itself, through its children.`);
    }
  }

  #layer(data: Data, { file, line }: Place): Layer {
    const encrypted = this.encryptedFiles.has(file);
    if (encrypted) markSecret(data);
    return { source: sourceOf({ file: line ? `${file}:${line}` : file, encrypted }), data };
  }
}

/** In Ansible's order: the group's own hosts, then its children's, then theirs. */
function hostsUnder(group: Group, first: readonly Group[]): string[] {
  const reached = new Set([group, ...first]);
  for (const { children } of reached) for (const child of children.keys()) reached.add(child);
  return [...reached].flatMap(({ hosts }) => [...hosts]);
}

function tooDeep(place: Place): FileError {
  return new FileError(place, `groups nest more than ${LIMITS.depth} levels deep.`);
}
