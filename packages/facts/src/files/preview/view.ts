import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { type Area, FactError, type Host, OperationError } from '@fig-deploy/core';
import { type FileEntry, isOpenToAll } from '../entry.ts';
import { childPath, namesIn, stepInto } from '../path.ts';
import { ALWAYS_HASHED, type Algorithm, largeSizes } from '../read/checksums.ts';
import { Lookup, type LookupArgs, type Snapshot } from '../read/lookup.ts';
import { Bytes, Checksum, TEXT_LIMIT } from '../read/whole-file.ts';
import { Overlay, unknownPath } from './overlay.ts';

const MAX_LINKS = 40;
const NOT_WRITTEN = 'its content comes from a command that has not run';
const NOTHING_PENDING = new Overlay();

interface Step {
  readonly path: string;
  readonly entry: FileEntry;
}

/** Where a path leads. */
export interface Place {
  /** Physical: absolute, with no link among its directories. */
  readonly path: string;
  readonly entry: FileEntry | null;
  /** The nearest directory above it that exists. */
  readonly parent: FileEntry;
  /** The directories that would have to be made for it, outermost first. */
  readonly missing: readonly string[];
  /** Something on the way that is not a directory. */
  readonly obstacle?: Step;
  /** The links that were followed at the end of the path. */
  readonly links: readonly Step[];
  /** The first link on the way that belongs to a user other than root, and leads to something that is not theirs. */
  readonly foreignLink?: Step;
  /** Every user may enter each directory above it that exists. */
  readonly reachable: boolean;
  /** The physical paths of every link that was followed, and its own. */
  readonly ways: readonly string[];
}

/** A host's files as they are, or as they will be after what is pending. It serves one question. */
export class View {
  readonly host: Host;
  readonly overlay: Overlay;
  /** What the answer follows from. */
  readonly areas: Area[] = [];
  readonly #snapshots: Snapshot[] = [];
  #wish: Omit<LookupArgs, 'path'> = {};

  constructor(host: Host, overlay = NOTHING_PENDING) {
    this.host = host;
    this.overlay = overlay;
  }

  get umask(): number {
    return (this.#snapshots[0] as Snapshot).umask;
  }

  dependOn(area: Area): void {
    this.areas.push(area);
  }

  /** Follows a path as the kernel would. What the host says about the path as written usually answers every step. */
  async locate({ path, size, content }: LookupArgs, follow: boolean): Promise<Place> {
    // Sizes that make no difference to the command share one answer.
    this.#wish = { size: size === undefined ? undefined : (largeSizes([size])[0] ?? 0), content };
    const { absolute, snapshot } = await this.host.getFact(Lookup, { path, ...this.#wish });
    this.#snapshots.push(snapshot);
    const names = namesIn(absolute).reverse();
    const links: Step[] = [];
    // Each link that is being followed, with the number of names that come after it.
    const following: [Step, number][] = [];
    let foreignLink: Step | undefined;
    const ways: string[] = [];
    const closed: string[] = [];
    const arrive = (reached: FileEntry, remaining: number): void => {
      while ((following.at(-1)?.[1] ?? -1) >= remaining) {
        const [link] = following.pop() as [Step, number];
        if (isForeign(link.entry, reached)) foreignLink ??= link;
      }
    };
    let at = '/';
    let entry = this.#atHand(at) ?? (await this.entryAt(at));
    for (let hops = 0; names.length > 0 && entry?.type === 'directory'; ) {
      if (!isOpenToAll(entry)) closed.push(childPath(at, ''));
      const next = stepInto(at, names.pop() as string);
      const known = this.#atHand(next);
      const found = known === undefined ? await this.entryAt(next, names) : known;
      if (found?.type === 'link' && (follow || names.length > 0)) {
        if (++hops > MAX_LINKS) throw new OperationError(`${path} leads into a loop of symbolic links.`);
        if (names.length === 0) links.push({ path: next, entry: found });
        ways.push(next);
        following.push([{ path: next, entry: found }, names.length]);
        names.push(...namesIn(found.target ?? '').reverse());
        if (found.target?.startsWith('/')) [at, entry] = ['/', await this.entryAt('/')];
      } else {
        [at, entry] = [next, found];
      }
      if (entry) arrive(entry, names.length);
    }
    const above = posix.dirname(at);
    const parent = (this.#atHand(above) ?? (await this.entryAt(above))) as FileEntry;
    arrive(parent, 0);
    const way = { parent, links, foreignLink, reachable: !closed.some((directory) => at.startsWith(directory)) };
    if (names.length === 0) return this.#found({ ...way, path: at, entry, missing: [], ways: [...ways, at] });
    if (!entry && names.includes('..')) {
      throw new OperationError(`${path} goes through ${at}, which does not exist. Write it without "..".`);
    }
    const obstacle = entry ? { path: at, entry } : undefined;
    const missing: string[] = [];
    for (const name of names.reverse()) {
      missing.push(at);
      at = childPath(at, name);
    }
    return this.#found({ ...way, path: at, entry: null, missing, obstacle, ways: [...ways, at] });
  }

  #found(place: Place): Place {
    this.areas.push(...place.ways);
    // An owner's name follows from the accounts, but root's never changes.
    if (place.entry && (place.entry.uid > 0 || place.entry.gid > 0)) this.dependOn('accounts');
    return place;
  }

  /** `rest` is the rest of the path, last name first, so that one request can cover it all. */
  async entryAt(path: string, rest: readonly string[] = []): Promise<FileEntry | null> {
    const { source } = this.overlay.find(path);
    const entry = 'entry' in source ? source.entry : await this.#real(source.origin, rest);
    return entry && this.overlay.current(entry);
  }

  leftoversIn(directory: string): readonly string[] {
    return this.#seen(({ leftovers }) => leftovers.get(directory)) ?? [];
  }

  /** A file's SHA-256, if that needs nothing more from the host. */
  knownChecksum(entry: FileEntry): string | Promise<string> | undefined {
    const body = this.overlay.bodyOf(entry);
    return body ? body.sha256?.() : this.#seen(({ sums }) => sums.get(entry.id));
  }

  /** The same for a small file, also where it is a pending copy. Only a file that may not be read has none. */
  smallChecksum(path: string, entry: FileEntry): string | Promise<string> | undefined {
    if (entry.size > ALWAYS_HASHED) return undefined;
    const known = this.knownChecksum(entry);
    // What a pending command produces is not known, so no plan that rests on it can be certain.
    if (entry.size < 0) this.dependOn('/');
    if (known || !this.overlay.bodyOf(entry)?.origin) return known;
    return this.checksum(path, entry, 'sha256');
  }

  async checksum(path: string, entry: FileEntry, algorithm: Algorithm): Promise<string> {
    const body = this.overlay.bodyOf(entry);
    const known = await this.knownChecksum(entry);
    if (known && algorithm === 'sha256') return known;
    if (!body?.read) return this.host.getFact(Checksum, { path: this.#originOf(path, entry), algorithm });
    return createHash(algorithm)
      .update(await this.content(path, entry))
      .digest('hex');
  }

  async content(path: string, entry: FileEntry): Promise<Uint8Array> {
    if (entry.size > TEXT_LIMIT) {
      const limit = `${TEXT_LIMIT / 1024 / 1024} MiB`;
      throw new OperationError(
        `${path} has ${entry.size} bytes, and files over ${limit} are not read or edited. Replace it with files.put, or fetch it with files.get.`,
      );
    }
    const body = this.overlay.bodyOf(entry);
    if (body?.read) return body.read();
    const seen = body ? undefined : this.#seen(({ contents }) => contents.get(entry.id));
    return seen ?? this.host.getFact(Bytes, { path: this.#originOf(path, entry) });
  }

  /** Where the content is on the host now. */
  #originOf(path: string, entry: FileEntry): string {
    const holder = this.overlay.bodyOf(entry) ?? this.overlay.find(path).source;
    if ('origin' in holder && holder.origin) return holder.origin;
    throw unknownPath(path, NOT_WRITTEN);
  }

  #seen<T>(pick: (snapshot: Snapshot) => T | undefined): T | undefined {
    for (const snapshot of this.#snapshots) {
      const value = pick(snapshot);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  // The usual case, without the promises that each step of each path on each host would otherwise cost.
  #atHand(path: string): FileEntry | null | undefined {
    const source = this.overlay.isEmpty ? { origin: path } : this.overlay.find(path).source;
    const entry = 'entry' in source ? source.entry : this.#snapshots[0]?.entries.get(source.origin);
    return entry instanceof Error ? undefined : entry && this.overlay.current(entry);
  }

  async #real(path: string, rest: readonly string[]): Promise<FileEntry | null> {
    let entry = this.#seen(({ entries }) => entries.get(path));
    if (entry === undefined) {
      const whole = [path, ...rest.toReversed()].join('/');
      const { snapshot } = await this.host.getFact(Lookup, { path: whole, ...this.#wish });
      this.#snapshots.push(snapshot);
      // The snapshot stops at the first directory on the way that is missing, or that could not be looked at.
      let last = path;
      while (last !== '/' && !snapshot.entries.has(last)) last = posix.dirname(last);
      const found = snapshot.entries.get(last) ?? null;
      entry = last === path || found instanceof Error ? found : null;
    }
    if (!(entry instanceof Error)) return entry;
    const advice = entry.message === 'Permission denied' ? ' Add `sudo: true`, or choose another path.' : '';
    throw new FactError(`Could not look at ${path}: ${entry.message}.${advice}`);
  }
}

function isForeign(link: FileEntry, target: FileEntry): boolean {
  return link.uid !== 0 && link.user !== 'root' && link.user !== target.user;
}
