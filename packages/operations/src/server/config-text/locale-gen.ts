import { Lines } from '@fig-deploy/facts';

/** A locale's name as glibc stores it: `en_GB.UTF-8` is `en_GB.utf8`. */
export function storedName(locale: string): string {
  return locale.replace(/\.[^@]+/, (charset) => `.${charset.toLowerCase().replace(/[^a-z\d]/g, '')}`);
}

/** The line, such as `en_GB.UTF-8 UTF-8`, that a list of locales has for this one, even if it is commented out. */
export function definitionIn(text: string, locale: string): string | undefined {
  return new Lines(text).texts.map((line) => line.replace(/^\s*#/, '').trim()).find((line) => defines(line, locale));
}

export function enableLocale(text: string, locale: string, definition: string): string {
  const lines = new Lines(text);
  if (lines.texts.some((line) => defines(line, locale))) return text;
  // Arch's file opens with indented examples, which are not the entries.
  const at = lines.texts.findLastIndex((line) => defines(line.replace(/^\s*#/, ''), locale));
  lines.splice(at < 0 ? lines.texts.length : at, at < 0 ? 0 : 1, [definition]);
  return lines.toString();
}

export function disableLocale(text: string, locale: string): string {
  const lines = new Lines(text);
  for (const [at, line] of [...lines.texts.entries()]) if (defines(line, locale)) lines.splice(at, 1, [`# ${line}`]);
  return lines.toString();
}

function defines(line: string, locale: string): boolean {
  const name = /^\s*([^#\s]+)\s+[\w-]+\s*$/.exec(line)?.[1];
  return name !== undefined && storedName(name) === storedName(locale);
}
