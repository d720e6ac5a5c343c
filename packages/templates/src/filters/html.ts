import { checkpoint, isLong, watched } from '../limits/meter.ts';
import { fail } from '../template-error.ts';
import { splitWords } from '../text/characters.ts';
import { decodeEntities } from '../text/entities.ts';
import { asDict, Dict } from '../values/dict.ts';
import { asText, escapeHtml, Markup, textOf } from '../values/markup.ts';
import { str } from '../values/print.ts';
import { pairOf } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { listOf, PyObject, truthy, type Value } from '../values/value.ts';
import type { Filters } from './filter.ts';
import { urlize } from './urlize.ts';

const escapeOnce = takes('', (value) => new Markup(escapeHtml(value)));

/** The filters for HTML, XML and URLs. */
export const HTML_FILTERS: Filters = {
  escape: escapeOnce,
  e: escapeOnce,
  forceescape: takes('', (value) => new Markup(escapeHtml(str(value)))),
  safe: takes('', (value) => new Markup(str(value))),
  striptags: takes('', (value) => {
    const html = str(value);
    const text = watched(isLong(html), () => html.replace(/<!--.*?-->/gs, '').replace(/<.*?>/gs, ''));
    return decodeEntities(splitWords(text).join(' '));
  }),
  xmlattr: takes('autospace?', (value, space = true) => {
    const present = [...asDict(value).entries()].filter(([, item]) => item !== null && !(item instanceof Undefined));
    const text = present.map(([name, item]) => `${attributeName(name)}="${escapeHtml(item)}"`).join(' ');
    return text && truthy(space) ? ` ${text}` : text;
  }),
  urlencode: takes('', (value) => {
    const hasPairs =
      textOf(value) === undefined && (Array.isArray(value) || (value instanceof PyObject && value.iterate()));
    if (!hasPairs) return percentEncode(value).replaceAll('%2F', '/');
    const pairs = value instanceof Dict ? [...value.entries()] : listOf(value).map(pairOf);
    return pairs
      .map((pair) => pair.map(percentEncode).join('='))
      .join('&')
      .replaceAll('%20', '+');
  }),
  urlize,
};

function attributeName(name: Value): string {
  return /[\t-\r />=]/.test(asText(name))
    ? fail(`"${asText(name)}" cannot be the name of an attribute.`)
    : escapeHtml(name);
}

function percentEncode(value: Value): string {
  checkpoint();
  return encodeURIComponent(str(value)).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
