import { unknownLine } from '../tool-output.ts';

export type PlistValue = string | number | boolean | readonly PlistValue[] | { readonly [key: string]: PlistValue };

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" };

/** Reads an XML property list as `defaults export` writes it. Dates and data come as their text. */
export function parsePlist(xml: string): PlistValue | undefined {
  const open: PlistValue[][] = [[]];
  for (const [, closing, tag, empty, text = ''] of xml.matchAll(/<(\/?)(?!plist)([a-z]+)(\/?)>([^<]*)/g)) {
    if (tag !== 'array' && tag !== 'dict') {
      if (!closing) open.at(-1)?.push(scalar(tag, empty ? '' : text));
      continue;
    }
    if (!closing) open.push([]);
    if (!closing && !empty) continue;
    const items = open.pop() ?? [];
    const pairs = items.flatMap((key, at) => (at % 2 ? [] : [[key, items[at + 1]]]));
    open.at(-1)?.push(tag === 'array' ? items : Object.fromEntries(pairs));
  }
  return open[0]?.[0];
}

function scalar(tag: string | undefined, text: string): PlistValue {
  if (tag === 'true' || tag === 'false') return tag === 'true';
  if (tag === 'integer' || tag === 'real') return Number(text);
  if (!/^(key|string|date|data)$/.test(tag ?? '')) throw unknownLine('defaults export', `<${tag}>${text}`);
  return text.replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}

export function plistXml(value: PlistValue): string {
  if (typeof value === 'boolean') return `<${value}/>`;
  if (typeof value === 'number')
    return Number.isInteger(value) ? `<integer>${value}</integer>` : `<real>${value}</real>`;
  if (typeof value === 'string') return `<string>${escapeXml(value)}</string>`;
  if (Array.isArray(value)) return `<array>${value.map(plistXml).join('')}</array>`;
  const entries = Object.entries(value).map(([key, item]) => `<key>${escapeXml(key)}</key>${plistXml(item)}`);
  return `<dict>${entries.join('')}</dict>`;
}

function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
