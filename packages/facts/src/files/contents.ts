import { arg, type FactContext, fact } from '@fig-deploy/core';
import { decodeText } from './byte-text.ts';
import { Inspect } from './inspect.ts';
import { PATH } from './stat.ts';
import { findBlock, MARKERS, markersOf } from './text/block-markers.ts';
import { Lines } from './text/lines.ts';

/** A file's text, up to 16 MiB, or `null` if there is no regular file. */
export const FileContents = fact({
  name: 'files.FileContents',
  args: PATH,
  async derive({ path }, { host }): Promise<string | null> {
    const { content } = await host.getFact(Inspect, { path, follow: true, content: true });
    return content ? decodeText(content) : null;
  },
});

/** The lines of a file that match, without their endings, or `null` if there is no regular file. */
export const FindInFile = fact({
  name: 'files.FindInFile',
  args: {
    ...PATH,
    /** Literal text that a line must contain, or a RegExp that it must match. */
    pattern: arg.union(arg.regExp(), arg.string()),
  },
  async derive({ path, pattern }, context): Promise<string[] | null> {
    const matches = (line: string): boolean =>
      typeof pattern === 'string' ? line.includes(pattern) : line.search(pattern) >= 0;
    return (await linesOf(path, context))?.filter(matches) ?? null;
  },
});

/** The lines between the markers that `files.block` writes, or `null` if there is no such block or no file. */
export const Block = fact({
  name: 'files.Block',
  args: { ...PATH, ...MARKERS },
  async derive({ path, ...markers }, context): Promise<string[] | null> {
    const lines = (await linesOf(path, context)) ?? [];
    const [block] = findBlock(lines, markersOf(markers), path);
    return block ? lines.slice(block.begin + 1, block.end) : null;
  },
});

async function linesOf(path: string, { host }: FactContext): Promise<string[] | undefined> {
  const text = await host.getFact(FileContents, { path });
  return text === null ? undefined : new Lines(text).texts;
}
