import { Lines } from '@fig-deploy/facts';

export interface Entry {
  /** Whether a line, as its fields, is about the same thing. */
  isSame(fields: readonly string[]): boolean;
  /** Whether such a line says what is wanted, so that it can keep its spacing. */
  isWanted(fields: readonly string[]): boolean;
  /** The line to write, given the fields of the one that it replaces. */
  write(fields?: readonly string[]): string;
}

/** The fields of a line in a table such as fstab, without a comment that follows them. */
export function fieldsOf(line: string): string[] {
  return line.replace(/(^|\s)#.*/s, '').match(/[^ \t]+/g) ?? [];
}

/** A table with exactly one line for the entry, or with none. Other lines, and a comment on its own, stay. */
export function setEntry(text: string | null, entry: Entry, present: boolean, split = fieldsOf): string | null {
  if (text === null && !present) return null;
  const lines = new Lines(text ?? '');
  const same = [...lines.texts.entries()].filter(([, line]) => entry.isSame(split(line)));
  const kept = present ? (same.find(([, line]) => entry.isWanted(split(line))) ?? same[0]) : undefined;
  for (const [at, line] of same.reverse()) {
    if (at !== kept?.[0]) lines.splice(at, 1);
    else if (!entry.isWanted(split(line))) lines.splice(at, 1, [entry.write(split(line)) + commentOf(line)]);
  }
  if (present && !kept) lines.splice(lines.texts.length, 0, [entry.write()]);
  return lines.toString();
}

export function commentOf(line: string): string {
  return /\s+#.*/s.exec(line)?.[0] ?? '';
}
