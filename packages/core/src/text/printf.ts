import { isUtf8 } from 'node:buffer';

/** A word from which `printf %b` gives back the bytes. */
export function printfWord(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = isUtf8(buffer)
    ? buffer.toString().replace(/[^\t\n -&(-[\]-~\x80-\uffff]/g, octal)
    : buffer.toString('latin1').replace(/[^\t\n -&(-[\]-~]/g, octal);
  return `'${text}'`;
}

function octal(character: string): string {
  return `\\0${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}
