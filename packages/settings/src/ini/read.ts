import { Refusal } from '../document.ts';
import { indentAt, lineEnd, matchAt, nextLine, type Span } from '../text.ts';
import { decoded, type Table, type Value } from '../value.ts';
import type { IniDialect } from './dialect.ts';

export interface Entry extends Span {
  /** The section's name and the key, each as it is first spelled in the file. */
  readonly path: readonly string[];
  readonly keyEnd: number;
  /** Absent for a key that stands alone. */
  readonly valueStart?: number;
  readonly value: Value;
}

export interface Header extends Span {
  readonly name: string;
}

export interface IniFile {
  readonly value: Table;
  readonly entries: readonly Entry[];
  readonly headers: readonly Header[];
  /** The file's own spelling of a section's name, or of a key in one. */
  sectionName(name: string): string;
  keyName(section: string | undefined, key: string): string;
}

const HEADER = /\[((?:"(?:\\.|[^"\\\r\n])*"|[^\]\r\n])+)\]/y;

/** Reads sections and keys. A key that is repeated gives a list, and a section that is repeated counts as one. */
export function readIni(text: string, dialect: IniDialect): IniFile {
  const entries: Entry[] = [];
  const headers: Header[] = [];
  const spellings = new Map<string, string>();
  const spelling = (id: unknown[], name: string): string => {
    const slot = JSON.stringify(id);
    if (!spellings.has(slot)) spellings.set(slot, name);
    return spellings.get(slot) as string;
  };
  const sectionName = (name: string): string => spelling([dialect.sectionId?.(name) ?? name], name);
  const keyName = (section: string | undefined, key: string): string =>
    spelling([section, dialect.keyId?.(key) ?? key], key);

  function entryAt(start: number): Entry {
    const section = headers.at(-1)?.name;
    const pathOf = (key: string): string[] => [...(section === undefined ? [] : [section]), keyName(section, key)];
    const bare = dialect.bareKey && matchAt(dialect.bareKey, text, start);
    if (bare) return { path: pathOf(bare), start, keyEnd: start + bare.length, end: start + bare.length, value: true };
    dialect.assignment.lastIndex = start;
    const [lead, key] = dialect.assignment.exec(text) ?? [];
    if (!lead || !key || /^["{<]/.test(key)) throw new Refusal('this is not a section, a setting or a comment.', start);
    const valueStart = start + lead.length;
    const { value, end } = dialect.read(text, valueStart, key);
    if (typeof value === 'string') decoded(value, text.slice(valueStart, end));
    return { path: pathOf(key), start, keyEnd: start + key.length, valueStart, end, value };
  }

  for (let line = 0, end = 0; line < text.length; line = nextLine(text, end)) {
    const start = line + indentAt(text, line).length;
    end = start;
    if (matchAt(/[#;]/y, text, start) || text.slice(start, lineEnd(text, start)).trim() === '') continue;
    if (dialect.directive && matchAt(dialect.directive, text, start)) continue;
    if (text[start] === '[') {
      end += matchAt(HEADER, text, start).length;
      if (end === start) throw new Refusal("this section's name is empty or has no ].", start);
      headers.push({ name: sectionName(text.slice(start + 1, end - 1).trim()), start, end });
    } else {
      entries.push(entryAt(start));
      end = (entries.at(-1) as Entry).end;
    }
    if (!/^\s*([#;]|$)/.test(text.slice(end, lineEnd(text, end))))
      throw new Refusal('this line has an unclosed quote, or text after its end.', end);
  }
  return { value: tableOf(entries, headers), entries, headers, sectionName, keyName };
}

function tableOf(entries: readonly Entry[], headers: readonly Header[]): Table {
  const top = new Map<string, Value[]>();
  const sections = new Map(headers.map(({ name }) => [name, new Map<string, Value[]>()]));
  for (const { path, value, start } of entries) {
    const [first = '', key = first] = path;
    if (path.length === 1 && sections.has(key)) throw new Refusal('this key has the name of a section.', start);
    const keys = (path.length > 1 && sections.get(first)) || top;
    if (!keys.get(key)?.push(value)) keys.set(key, [value]);
  }
  const table = (keys: Map<string, Value[]>): Table =>
    Object.fromEntries([...keys].map(([key, values]) => [key, values.length > 1 ? values : (values[0] as Value)]));
  return { ...table(top), ...Object.fromEntries([...sections].map(([name, keys]) => [name, table(keys)])) };
}
