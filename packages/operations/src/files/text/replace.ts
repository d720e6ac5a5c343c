import { randomUUID } from 'node:crypto';
import { usualEnding } from '@fig-deploy/facts';

const BOM = '\ufeff';

/**
 * Replaces every match. With a string both sides are literal, and where the replacement holds the text (`a` to `ab`),
 * places that already read as the replacement are left, so that a second run changes nothing.
 */
export function replaceText(whole: string, text: string | RegExp, replacement: string): string {
  const bom = whole.startsWith(BOM) ? BOM : '';
  const body = whole.slice(bom.length);
  const asItIs = !body.includes('\r\n') || namesCarriageReturn(text) || replacement.includes('\r');
  return bom + (asItIs ? substitute(body, text, replacement) : substituteAcrossCrlf(body, text, replacement));
}

// In JavaScript `^` and `$` also match between CR and LF, so `/^\s*Port/` would take the LF of the line before.
function substituteAcrossCrlf(body: string, text: string | RegExp, replacement: string): string {
  const endings = body.match(/\r?\n/g) ?? [];
  const usual = usualEnding(endings);
  const mark = `\0${randomUUID()}`;
  const plain = body.replaceAll('\r\n', '\n');
  const pieces = substitute(plain, text, replacement, (old) => mark + old + mark + replacement + mark).split(mark);
  let line = 0;
  const restore = (piece: string): string => piece.replaceAll('\n', () => endings[line++] as string);
  let result = '';
  for (let at = 0; at < pieces.length; at += 3) {
    const [kept = '', old = '', fresh = ''] = pieces.slice(at, at + 3);
    const [before, matched] = [restore(kept), restore(old)];
    result += before + (fresh === old ? matched : fresh.replaceAll('\n', usual));
  }
  return result;
}

/** `write` gives what goes in a match's place, from what stands for that match in a replacement. */
function substitute(
  body: string,
  text: string | RegExp,
  replacement: string,
  write: (old: string) => string = () => replacement,
): string {
  if (typeof text !== 'string') {
    const flags = new Set([...text.flags.replace('y', ''), 'g', 'm']);
    return body.replace(new RegExp(text.source, [...flags].join('')), write('$&'));
  }
  const parts = replacement.includes(text) ? body.split(replacement) : [body];
  return parts.map((part) => part.split(text).join(write(text))).join(replacement);
}

// `[^\r\n]` only keeps a match away from one.
function namesCarriageReturn(text: string | RegExp): boolean {
  if (typeof text === 'string') return text.includes('\r');
  const tokens = text.source.match(/\[\^(?:\\.|[^\]\\])*\]|\\(?:x0d|u000d|.)/gis) ?? [];
  return tokens.some((token) => /^\\(r|x0[dD]|u000[dD])$/.test(token));
}
