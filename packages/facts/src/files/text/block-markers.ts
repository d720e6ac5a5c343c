import { type Arg, arg, OperationError } from '@fig-deploy/core';

export interface Markers {
  readonly begin: string;
  readonly end: string;
}

export function oneLine(): Arg<string> {
  return arg.string().check((text) => !/[\r\n]/.test(text), 'must be a single line');
}

export const MARKERS = {
  /** The line on each side of the block, with `{mark}` where `begin` and `end` go. Give each block in a file its own. */
  marker: oneLine()
    .check((marker) => marker.includes('{mark}'), 'must hold {mark}')
    .default('# {mark} FIG-DEPLOY BLOCK'),
  /** What `{mark}` becomes before the block. */
  begin: oneLine().default('BEGIN'),
  /** What `{mark}` becomes after the block. */
  end: oneLine().default('END'),
};

export function markersOf({ marker, begin, end }: Markers & { readonly marker: string }): Markers {
  return { begin: marker.split('{mark}').join(begin), end: marker.split('{mark}').join(end) };
}

/** The line indexes of each pair of markers. A marker without its partner is an error, since the block's extent is unknown. */
export function findBlock(lines: readonly string[], markers: Markers, path: string): { begin: number; end: number }[] {
  const blocks: { begin: number; end: number }[] = [];
  const unpaired = (at: number, partner: string): Error =>
    new OperationError(`${path}:${at + 1} has "${lines[at]}" without "${partner}". Add that line, or remove this one.`);
  let begin: number | undefined;
  for (const [at, line] of lines.entries()) {
    if (line.trim() === markers.begin.trim()) {
      if (begin !== undefined) throw unpaired(begin, markers.end);
      begin = at;
    } else if (line.trim() === markers.end.trim()) {
      if (begin === undefined) throw unpaired(at, markers.begin);
      blocks.push({ begin, end: at });
      begin = undefined;
    }
  }
  if (begin !== undefined) throw unpaired(begin, markers.end);
  return blocks;
}
