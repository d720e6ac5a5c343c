import { notUnderstood } from '../packaging/listing.ts';

const ENTITIES: Record<string, string> = { amp: '&', apos: "'", quot: '"', lt: '<', gt: '>' };

export function unescapeXml(text: string): string {
  return text.replace(/&(\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity);
}

export function attributeOf(tag: string, attribute: string): string | undefined {
  const value = new RegExp(` ${attribute}="([^"]*)"`).exec(tag)?.[1];
  return value && unescapeXml(value);
}

export function requiredAttribute(tag: string, attribute: string): string {
  const value = attributeOf(tag, attribute);
  if (!value) throw notUnderstood(tag);
  return value;
}
