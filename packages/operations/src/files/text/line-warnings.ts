import { Lines } from '@fig-deploy/facts';
import type { LineArguments } from '../line.ts';
import { fitsTemplate } from './groups.ts';
import { groupReference, patternWarning, wholeLineWarning } from './habits.ts';

/** Where `files.line` will do what it is told, but probably not what was meant. */
export function* lineWarnings(args: LineArguments, text: string): Generator<string | undefined> {
  const { line, present, replace, groups, before, after } = args;
  const anchor = before ?? after;
  if (typeof line === 'string' || typeof anchor === 'string' || groups) {
    const lines = new Lines(text).texts;
    const others = lines.filter((each) => each !== replace);
    if (typeof line === 'string' && !lines.includes(line))
      yield present && replace === undefined
        ? patternWarning('line', line, lines, false)
        : wholeLineWarning('line', line, others);
    if (typeof anchor === 'string' && !lines.includes(anchor))
      yield wholeLineWarning(before === undefined ? 'after' : 'before', anchor, lines);
    if (groups && !lines.some((each) => each.search(line) >= 0 || fitsTemplate(each, replace as string)))
      yield 'no line matches, and with groups none is added.';
  }
  if (groups !== undefined || replace === undefined) return;
  const reference = groupReference(line, replace, '\\') ?? groupReference(line, replace, '$');
  if (reference)
    yield `${reference} in replace is written as it is. For the group, write $${reference[1]} with a RegExp and \`groups: true\`; if it is meant as text, add \`groups: false\`.`;
}
