import { arg, operation } from '@fig-deploy/core';
import { MARKERS, markersOf, oneLine, pathArg } from '@fig-deploy/facts';
import { ATTRIBUTES, BACKUP, CREATE_REMOTE_DIR, VALIDATE } from './arguments.ts';
import { pathAndBackup } from './change/touches.ts';
import { setBlock } from './text/block.ts';
import { editFile } from './write/edit-file.ts';

/**
 * Keeps some lines between two markers in a file, or removes them with the markers. A block that exists stays where it
 * is. A missing file is made.
 * @example
 * files.block({ path: '/etc/hosts', content: ['10.0.0.5 db', '10.0.0.6 cache'] });
 * files.block({ path: '/var/www/index.html', content: '<p>Closed</p>', marker: '<!-- {mark} NOTICE -->', line: /<body/, after: true });
 */
export const block = operation({
  name: 'files.block',
  args: {
    /** The file. */
    path: pathArg(),
    /** What goes between the markers: text, or a list of lines. */
    content: arg.list(arg.string()).optional(),
    /** Whether the block should be there. */
    present: arg.boolean().default(true),
    /** The line next to which a new block goes: a whole line, or a RegExp. If none matches, the block is appended. */
    line: arg.union(arg.regExp(), oneLine()).optional(),
    /** Put a new block before the first line that matches `line`; without `line`, at the top of the file. */
    before: arg.boolean().default(false),
    /** Put a new block after the first line that matches `line`; without `line`, at the end of the file. */
    after: arg.boolean().default(false),
    ...MARKERS,
    ...ATTRIBUTES,
    ...BACKUP,
    ...VALIDATE,
    ...CREATE_REMOTE_DIR,
  },
  subject: ({ path }) => path,
  verify: true,
  stages: true,
  touches: (args) => pathAndBackup(args.path, args),
  check({ content, present, line, before, after, ...given }) {
    const markers = Object.values(markersOf(given)).map((marker) => marker.trim());
    if (markers[0] === markers[1] || markers.includes('')) return 'the two markers must differ, and not be blank.';
    if (!present) return undefined;
    if (!content) return 'content is required.';
    if (line !== undefined && before === after) return 'with line, set either before or after.';
    const holdsMarker = linesIn(content).some((text) => markers.includes(text.trim()));
    return holdsMarker ? 'content holds one of the markers. Choose another marker.' : undefined;
  },
  async *plan({ content = [], present, ...options }, { host }) {
    const { path } = options;
    const changed = yield* editFile(host, options, (text) =>
      present || text
        ? setBlock(text ?? '', present ? linesIn(content) : null, markersOf(options), options, path)
        : text,
    );
    if (!changed) host.noop(`the block is ${present ? 'already' : 'not'} in ${path}`);
  },
});

function linesIn(content: readonly string[]): string[] {
  const lines = content.flatMap((text) =>
    text === '' && content.length === 1 ? [] : text.replace(/^\ufeff|\n$/g, '').split('\n'),
  );
  // Text with CRLF that was split at LF. A line's ending is the file's to decide.
  return lines.map((line) => line.replace(/\r+$/, ''));
}
