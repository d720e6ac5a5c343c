import { UnknownError } from '@fig-deploy/core';
import type { FileEntry } from '../entry.ts';
import { childPath, namesIn } from '../path.ts';
import type { Body, ExactEffect } from './effects.ts';

/** What stands at a path: a pending entry, nothing, or whatever is at `origin` on the host now. */
export type Source = { readonly entry: FileEntry | null } | { readonly origin: string };

/** With an `origin`, the content is that of a file on the host now. */
export type PendingBody = Body & { readonly origin?: string };

export interface OverlayNode {
  /** Absent where the path itself is as its parent has it. */
  source?: Source;
  /** Why the path, and what is under it, cannot be known. */
  unknown?: string;
  /** The same for what is under it only. */
  unknownInside?: string;
  readonly children: Map<string, OverlayNode>;
}

/** The pending changes to a host's files, as a tree that lies over the real one. All its paths are physical. */
export class Overlay {
  readonly #root: OverlayNode = { source: { origin: '/' }, children: new Map() };
  readonly #updated = new Map<string, FileEntry>();
  readonly #bodies = new Map<string, PendingBody>();
  readonly #flags = new Map<string, readonly string[]>();
  readonly #paths = new Set<string>();

  get isEmpty(): boolean {
    return this.#root.children.size + this.#updated.size === 0 && !this.#root.unknown && !this.#root.unknownInside;
  }

  apply(effect: ExactEffect): void {
    this.#paths.add(effect.path);
    if ('body' in effect && effect.body) this.#bodies.set(effect.entry.id, this.#settle(effect.body));
    switch (effect.kind) {
      case 'files.create':
        this.#put(effect.path, { source: { entry: effect.entry }, children: new Map() });
        break;
      case 'files.update':
        this.#updated.set(effect.entry.id, effect.entry);
        break;
      case 'files.flags':
        this.#flags.set(effect.id, effect.flags);
        break;
      case 'files.remove':
        this.#put(effect.path, { source: { entry: null }, children: new Map() });
        break;
      default: {
        const { source, node } = this.find(effect.from);
        if (effect.kind === 'files.move') this.apply({ kind: 'files.remove', path: effect.from });
        this.#put(effect.path, { children: new Map(), ...node, source });
      }
    }
  }

  markUnknown(path: string, reason: string, inside = false): void {
    this.#paths.add(path);
    const node = this.#open(namesIn(path));
    node.children.clear();
    node[inside ? 'unknownInside' : 'unknown'] = reason;
  }

  /** Throws an `UnknownError` for a path that a pending command decides. */
  find(path: string): { source: Source; node?: OverlayNode } {
    let node: OverlayNode | undefined = this.#root;
    let source = node.source as Source;
    let unknown = node.unknown;
    for (const name of namesIn(path)) {
      unknown ??= node?.unknownInside;
      node = node?.children.get(name);
      unknown = node?.unknown ?? (node?.source ? undefined : unknown);
      source = node?.source ?? ('origin' in source ? { origin: childPath(source.origin, name) } : { entry: null });
    }
    if (unknown) throw unknownPath(path, unknown);
    return { source, node };
  }

  /** Whether anything changes at or under `path`, or at or above one of `ways`. */
  alters(path: string, ways: readonly string[]): boolean {
    const holds = (outer: string, inner: string): boolean => `${inner}/`.startsWith(childPath(outer, ''));
    return [...this.#paths].some((each) => holds(path, each) || ways.some((way) => holds(each, way)));
  }

  /** The entry with its pending changes. */
  current(entry: FileEntry): FileEntry {
    return this.#updated.get(entry.id) ?? entry;
  }

  /** The content that a file will be given, if it is to be written. */
  bodyOf(entry: FileEntry): PendingBody | undefined {
    return this.#bodies.get(entry.id);
  }

  flagsOf(entry: FileEntry): readonly string[] | undefined {
    return this.#flags.get(entry.id);
  }

  #settle(body: Body): PendingBody {
    if (!body.copyOf) return body;
    const { source } = this.find(body.copyOf.path);
    return this.#bodies.get(body.copyOf.id) ?? { ...body, origin: 'origin' in source ? source.origin : undefined };
  }

  #put(path: string, node: OverlayNode): void {
    const names = namesIn(path);
    this.#open(names.slice(0, -1)).children.set(names.at(-1) ?? '', node);
  }

  #open(names: readonly string[]): OverlayNode {
    let node = this.#root;
    for (const name of names) {
      const child = node.children.get(name) ?? { children: new Map() };
      node.children.set(name, child);
      node = child;
    }
    return node;
  }
}

export function unknownPath(path: string, reason: string): UnknownError {
  return new UnknownError(`${path} is not known yet: ${reason}`);
}
