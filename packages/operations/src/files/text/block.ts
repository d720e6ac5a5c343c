import { OperationError } from '@fig-deploy/core';
import { findBlock, Lines, type Markers } from '@fig-deploy/facts';
import { insertionPoint, type Placement } from './line.ts';

/** Sets the lines between the markers, or with `null` removes the block. `path` is for errors. */
export function setBlock(
  text: string,
  content: readonly string[] | null,
  markers: Markers,
  placement: Placement,
  path: string,
): string {
  const lines = new Lines(text);
  const blocks = findBlock(lines.texts, markers, path);
  const [block, second] = blocks;
  if (content === null) {
    for (const { begin, end } of blocks.reverse()) lines.splice(begin, end - begin + 1);
  } else if (second) {
    throw new OperationError(
      `${path}:${second.begin + 1} starts a second block marked "${markers.begin}". Remove one, or give each its own marker.`,
    );
  } else if (!block) {
    lines.splice(insertionPoint(lines.texts, placement), 0, [markers.begin, ...content, markers.end]);
  } else {
    const old = lines.texts.slice(block.begin + 1, block.end);
    if (old.length === content.length && old.every((line, at) => line === content[at])) return text;
    lines.splice(block.begin + 1, old.length, content);
  }
  return String(lines);
}
