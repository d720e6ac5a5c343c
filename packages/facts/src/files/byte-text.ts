import { isUtf8 } from 'node:buffer';

const STRAY_BYTE = /([\udc80-\udcff])/u;
const STRAY_BASE = 0xdc00;

/** Decodes UTF-8. Any other byte becomes a lone surrogate, from which `encodeText` gives it back. A BOM is kept. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < buffer.length; ) {
    const lead = buffer[at] as number;
    const length = lead < 0xc2 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0x80 || isUtf8(buffer.subarray(at, at + length))) {
      at += length;
      continue;
    }
    parts.push(buffer.toString('utf8', start, at), String.fromCharCode(STRAY_BASE + lead));
    start = ++at;
  }
  return parts.join('') + buffer.toString('utf8', start);
}

export function encodeText(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const parts = splitAtStrayBytes(text);
  return Buffer.concat(parts.map((part) => (typeof part === 'number' ? Buffer.of(part) : Buffer.from(part))));
}

export function hasStrayBytes(text: string): boolean {
  return STRAY_BYTE.test(text);
}

/** The valid text, and between its pieces the bytes that are not UTF-8. */
export function splitAtStrayBytes(text: string): (string | number)[] {
  return text.split(STRAY_BYTE).map((part, at) => (at % 2 ? part.charCodeAt(0) - STRAY_BASE : part));
}
