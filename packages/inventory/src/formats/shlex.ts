const PIECE = /(\s+)|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|(#)|([^\s'"\\#]+)/sy;

/**
 * Splits a line as Python's shlex does, and so Ansible. Unlike in a shell, `"\$"` keeps its backslash, and a comment
 * may start inside a word. Gives `undefined` if a quote is left open or a backslash ends the line.
 */
export function splitWords(line: string, { comments }: { comments: boolean }): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  PIECE.lastIndex = 0;
  while (PIECE.lastIndex < line.length) {
    const piece = PIECE.exec(line);
    if (!piece) return undefined;
    const [, space, single, double, escaped, hash, bare] = piece;
    if (hash && comments) break;
    if (!space) word = (word ?? '') + (single ?? double?.replace(/\\(["\\])/g, '$1') ?? escaped ?? hash ?? bare);
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
