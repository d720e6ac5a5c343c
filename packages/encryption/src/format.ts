const BINARY = 'age-encryption.org/v1\n';
const ARMOR = '-----BEGIN AGE ENCRYPTED FILE-----';
const VAULT = '$ANSIBLE_VAULT;';
const HEAD_BYTES = 256;

/** Whether a file is in the format of age, binary or armored, or of Ansible Vault. Its first 256 bytes are enough. */
export function isEncrypted(head: Uint8Array): boolean {
  return latin1(head.subarray(0, BINARY.length)) === BINARY || isArmored(head) || isVault(head);
}

export function isArmored(head: Uint8Array): boolean {
  return opening(head).startsWith(ARMOR);
}

export function isVault(head: Uint8Array): boolean {
  return opening(head).startsWith(VAULT);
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

function opening(head: Uint8Array): string {
  return asciiText(head.subarray(0, HEAD_BYTES)).trimStart();
}

function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}
