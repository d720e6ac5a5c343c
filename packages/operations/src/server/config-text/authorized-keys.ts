import { Lines } from '@fig-deploy/facts';

// Options come first, and may hold spaces inside quotes.
const KEY_LINE =
  /^\s*(?:(?:[^\s"#]|"(?:[^"\\]|\\.)*")(?:[^\s"]|"(?:[^"\\]|\\.)*")*\s+)??([\w@.-]+)\s+(AAAA[A-Za-z\d+/]+=*)(?:\s|$)/;

/** The key in a line of authorized_keys, without options and comment; nothing if the line holds no whole key. */
export function keyIn(line: string): string | undefined {
  const [, type, key = ''] = KEY_LINE.exec(line) ?? [];
  // A key is a series of strings, each after its length, of which the first repeats its type.
  const bytes = Buffer.from(key, 'base64');
  if (bytes.length < 4 || bytes.toString('latin1', 4, 4 + bytes.readUInt32BE(0)) !== type) return undefined;
  let end = 0;
  while (end + 4 <= bytes.length) end += 4 + bytes.readUInt32BE(end);
  return end === bytes.length && end > 4 + type.length ? key : undefined;
}

/** The file with these lines for their keys, in place of others for the same keys. `exclusive` drops all other keys. */
export function ensureKeys(text: string, wanted: readonly string[], exclusive: boolean): string {
  const lines = new Lines(text);
  const keys = new Set(wanted.map(keyIn));
  const missing = new Set(wanted);
  lines.remove((line) => {
    if (missing.delete(line.trim())) return false;
    return exclusive ? /^\s*[^#\s]/.test(line) : keys.has(keyIn(line));
  });
  lines.splice(lines.texts.length, 0, [...missing]);
  return lines.toString();
}

export function removeKeys(text: string, unwanted: readonly string[]): string {
  const lines = new Lines(text);
  const keys = new Set(unwanted.map(keyIn));
  lines.remove((line) => keys.has(keyIn(line)));
  return lines.toString();
}
