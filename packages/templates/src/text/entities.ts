import { fail } from '../template-error.ts';

// U+00A0 to U+00FF, in order.
const LATIN_1 = `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3
acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig
Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave
Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave
iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml`;

/** The names that HTML also reads without a semicolon. */
const OLD_NAMES = new Map([
  ...LATIN_1.split(/\s/).map((name, index) => [name, String.fromCharCode(0xa0 + index)] as const),
  ...Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    quot: '"',
    AMP: '&',
    LT: '<',
    GT: '>',
    QUOT: '"',
    COPY: '©',
    REG: '®',
  }),
]);
const NAMES = new Map([
  ...OLD_NAMES,
  ...Object.entries({ apos: "'", ndash: '–', mdash: '—', hellip: '…', euro: '€', trade: '™' }),
]);

/** Decodes numeric entities and the common named ones, and refuses the others rather than leave them in. */
export function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d+|x[\da-f]+)|([a-z][a-z\d]*))(;?)/gi, (entity, number?: string, name = '', end = '') => {
    const unsupported = (): never => fail(`The entity ${entity} is not supported.`);
    if (number) {
      const character = String.fromCodePoint(Number(`0${number}`));
      return /[^\t\n\r\P{Cc}]|\p{Cs}|\p{NChar}/u.test(character) ? unsupported() : character;
    }
    if (end) return NAMES.get(name) ?? unsupported();
    const [old, character] = [...OLD_NAMES].find(([candidate]) => name.startsWith(candidate)) ?? [];
    return old ? character + name.slice(old.length) : entity;
  });
}
