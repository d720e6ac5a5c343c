const BINARY = 'age-encryption.org/v1\n';
const ARMOR = '-----BEGIN AGE ENCRYPTED FILE-----';
const HEAD_BYTES = 256;

/** Whether a file is in the age format, binary or armored. Its first 256 bytes are enough. */
export function isEncrypted(head: Uint8Array): boolean {
  return latin1(head.subarray(0, BINARY.length)) === BINARY || isArmored(head);
}

export function isArmored(head: Uint8Array): boolean {
  return asciiText(head.subarray(0, HEAD_BYTES)).trimStart().startsWith(ARMOR);
}

/** Reads a format that is all ASCII, whether it was saved as UTF-8 or UTF-16, with or without a byte order mark. */
export function asciiText(bytes: Uint8Array): string {
  return latin1(bytes)
    .replace(/^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)/, '')
    .replaceAll('\0', '');
}

/** The lines of a text, trimmed, without the blank ones. */
export function filledLines(text: string): string[] {
  return text.split(/[\r\n]/).flatMap((line) => line.trim() || []);
}

function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}
