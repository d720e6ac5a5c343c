import { escapeRegExp } from '@fig-deploy/core';
import { Lines } from '@fig-deploy/facts';
import { groupsOf } from './habits.ts';

const REFERENCE = /\$(?:\$|&|\d|<[^>]*>)/g;

/** Makes each line that matches into `template`, filled in from that line. */
export function fillLines(text: string, pattern: RegExp, template: string): string {
  const lines = new Lines(text);
  const first = new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  lines.texts = lines.texts.map((line) => {
    const match = first.exec(line);
    return match ? template.replace(REFERENCE, (reference) => groupOf(match, reference) ?? '') : line;
  });
  return String(lines);
}

/** Whether a line could have come from the template. */
export function fitsTemplate(line: string, template: string): boolean {
  const parts = template.replaceAll('$$', '\0').split(REFERENCE);
  return new RegExp(`^${parts.map((part) => escapeRegExp(part.replaceAll('\0', '$'))).join('.*')}$`).test(line);
}

/** A reference in the template to a group that the pattern does not have. */
export function unknownGroup(pattern: RegExp, template: string): string | undefined {
  const { length, groups = {} } = groupsOf(pattern);
  return template
    .match(REFERENCE)
    ?.find((reference) =>
      reference[1] === '<' ? !(reference.slice(2, -1) in groups) : Number(reference[1]) >= length,
    );
}

function groupOf(match: RegExpExecArray, reference: string): string | undefined {
  if (reference === '$$') return '$';
  if (reference === '$&') return match[0];
  return reference[1] === '<' ? match.groups?.[reference.slice(2, -1)] : match[Number(reference[1])];
}
