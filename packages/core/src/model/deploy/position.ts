import type { Frame } from './call-site.ts';

/** The nth call from one place in the source. Hosts that make the same call share its position. */
export interface Position {
  readonly site: Site;
  readonly occurrence: number;
}

export interface Site {
  readonly frames: readonly Frame[];
  /** Counts sites as they are first met; it orders those in different files. */
  readonly id: number;
  readonly positions: Position[];
  readonly inner: Map<Frame, Site>;
}

/** The places from which a run's operations were called. */
export class Sites {
  readonly #root: Site = { frames: [], id: 0, positions: [], inner: new Map() };
  #count = 0;

  /** The next position at these frames for a host that has made `calls` so far. */
  next(frames: readonly Frame[], calls: Map<Site, number>): Position {
    const site = frames.reduce((outer, frame) => this.#inner(outer, frame), this.#root);
    const occurrence = calls.get(site) ?? 0;
    calls.set(site, occurrence + 1);
    site.positions[occurrence] ??= { site, occurrence };
    return site.positions[occurrence];
  }

  #inner(outer: Site, frame: Frame): Site {
    let site = outer.inner.get(frame);
    if (!site) {
      site = { frames: [...outer.frames, frame], id: ++this.#count, positions: [], inner: new Map() };
      outer.inner.set(frame, site);
    }
    return site;
  }
}

/** Source order: by the outermost call at which two positions differ. */
export function comparePositions(a: Position, b: Position): number {
  if (a.site === b.site) return a.occurrence - b.occurrence;
  for (const [depth, left] of a.site.frames.entries()) {
    const right = b.site.frames[depth];
    if (left === right) continue;
    if (left.file === right?.file) return left.line - right.line || left.column - right.column;
    break;
  }
  return a.site.id - b.site.id;
}
