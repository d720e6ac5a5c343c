// This also runs in the thread of the module hooks, where every import costs start-up time.

/**
 * Decodes UTF-8 or UTF-16, drops a byte order mark, and turns every line ending into `\n`.
 * Anything else is refused: a guessed code page would put wrong bytes on hosts.
 */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = lineOf(new TextDecoder(encoding).decode(bytes), '\uFFFD');
    throw new Error(`${file}:${line}: this is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
  if (text.includes('\0')) {
    throw new Error(
      `${file}:${lineOf(text, '\0')}: a NUL byte means that this is binary or UTF-32. Save the file as UTF-8.`,
    );
  }
  // Joining files leaves their marks at the starts of lines.
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
}

// Without a mark, UTF-16 shows in the zero half of an ASCII first character.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function lineOf(text: string, character: string): number {
  return text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length;
}
