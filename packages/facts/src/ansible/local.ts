import { posix } from 'node:path';
import type { Facts, Readings } from './readings.ts';

/** The files in /etc/ansible/facts.d, each as JSON text, which keeps its floats and the order of its keys. */
export function localFacts(readings: Readings): Facts {
  const files = readings.names().flatMap((name) => /^local (.+)/s.exec(name)?.[1] ?? []);
  return Object.fromEntries(
    files.map((file) => [posix.basename(file).replaceAll('.fact', ''), jsonOf(readings.text(file), file)]),
  );
}

function jsonOf(text: string | undefined, file: string): string | Error {
  if (text === undefined) return new Error(`${file} failed, or cannot be read.`);
  try {
    JSON.parse(text);
    return text;
  } catch {
    return fromIni(text, file);
  }
}

function fromIni(text: string, file: string): string | Error {
  const sections = new Map<string, Record<string, string>>();
  let section: Record<string, string> | undefined;
  for (const line of text.split(/\r?\n/).filter((each) => !/^\s*([#;]|$)/.test(each))) {
    // Continued lines, % and [DEFAULT] mean more to Python than they seem to.
    const [, header] = /^\[(?!DEFAULT\])(.+)\]\s*$/.exec(line) ?? [];
    const [, name, value = ''] = /^([^\s=:][^=:]*?)\s*[=:]\s*([^%]*?)\s*$/.exec(line) ?? [];
    if (header) {
      section = {};
      sections.set(header, section);
    } else if (name && section) section[name.toLowerCase()] = value;
    else return new Error(`${file} is not JSON, and this line is not plain INI: ${JSON.stringify(line)}`);
  }
  return JSON.stringify(Object.fromEntries(sections));
}
