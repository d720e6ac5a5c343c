const BOM = '\ufeff';

/**
 * Replaces every match. With a string both sides are literal, and where the replacement holds the text (`a` to `ab`),
 * places that already read as the replacement are left, so that a second run changes nothing.
 */
export function replaceText(whole: string, text: string | RegExp, replacement: string): string {
  const bom = whole.startsWith(BOM) ? BOM : '';
  const body = whole.slice(bom.length);
  if (typeof text !== 'string') {
    const flags = new Set([...text.flags.replace('y', ''), 'g', 'm']);
    return bom + body.replace(new RegExp(text.source, [...flags].join('')), replacement);
  }
  const parts = replacement.includes(text) ? body.split(replacement) : [body];
  return bom + parts.map((part) => part.split(text).join(replacement)).join(replacement);
}
