/** The error for a line that a parser does not understand. */
export function unknownLine(tool: string, line: string | undefined): Error {
  return new Error(
    line === undefined
      ? `${tool} printed nothing`
      : `${tool} printed a line of an unknown form: ${JSON.stringify(line)}`,
  );
}

/** The groups of a pattern that the line has to match. */
export function partsOf(line: string | undefined, pattern: RegExp, tool: string): string[] {
  const found = line === undefined ? null : pattern.exec(line);
  if (!found) throw unknownLine(tool, line);
  return found.slice(1);
}

/** The whole number that is all of a line. */
export function numberIn(line: string | undefined, tool: string): number {
  return Number(partsOf(line, /^\s*(\d+)\s*$/, tool)[0]);
}
