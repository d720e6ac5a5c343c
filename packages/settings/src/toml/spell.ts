import { isList, isTable, type Path, type Setting, type Settings } from '../value.ts';

// All that is written is TOML 1.0, which every reader has.

export function spellKey(path: Path): string {
  const names = path.filter((key) => typeof key === 'string');
  return names.map((key) => (/^[\w-]+$/.test(key) ? key : basicString(key))).join('.');
}

/** A value on one line. `like` is the kind of what it replaces: a literal string or a float stays one if it can. */
export function spellValue(value: Setting, like?: 'literal' | 'float'): string {
  if (typeof value === 'string')
    return like === 'literal' && !/['\p{Cc}]/u.test(value) ? `'${value}'` : basicString(value);
  if (value instanceof Date) return value.toISOString().replace('.000Z', 'Z');
  if (isList(value)) return `[${value.map((item) => spellValue(item)).join(', ')}]`;
  if (isTable(value)) return Object.keys(value).length > 0 ? `{ ${spellPairs([], value).join(', ')} }` : '{}';
  if (typeof value !== 'number') return String(value);
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'inf').toLowerCase();
  return like === 'float' && /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

export function spellPairs(prefix: Path, entries: Settings, equals = ' = '): string[] {
  return Object.entries(entries).map(([key, value]) => spellKey([...prefix, key]) + equals + spellValue(value));
}

export function isTableList(value: Setting): value is readonly Settings[] {
  return isList(value) && value.length > 0 && value.every((item) => isTable(item));
}

/** Parts a table into what goes on `key = value` lines, and the text of the sections for the rest. */
export function partTable(path: Path, table: Settings): { pairs: Settings; sections: string[] } {
  const entries = Object.entries(table);
  return {
    pairs: Object.fromEntries(entries.filter(([, value]) => !isTable(value) && !isTableList(value))),
    sections: entries.flatMap(([key, value]) => {
      if (isTableList(value)) return value.flatMap((item) => spellSections([...path, key], item, true));
      return isTable(value) ? spellSections([...path, key], value, false) : [];
    }),
  };
}

export function spellSections(path: Path, table: Settings, isItem: boolean): string[] {
  const { pairs, sections } = partTable(path, table);
  const lines = spellPairs([], pairs);
  if (!isItem && lines.length === 0 && sections.length > 0) return sections;
  return [[isItem ? `[[${spellKey(path)}]]` : `[${spellKey(path)}]`, ...lines].join('\n'), ...sections];
}

function basicString(text: string): string {
  return JSON.stringify(text).replaceAll('\x7f', '\\u007f');
}
