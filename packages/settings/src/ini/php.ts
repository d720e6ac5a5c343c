import { matchAt } from '../text.ts';
import { Verbatim } from '../value.ts';
import type { IniDialect } from './dialect.ts';

const TRUE = /^(on|yes|true)$/i;
const FALSE = /^(off|no|false|none|null)$/i;
// A backslash before the quote that ends a line is itself, as in "C:\dir\".
const DOUBLE_QUOTED = /"(?:\\(?="(?:[\r\n]|$))|\\[\s\S]|[^"\\])*"/.source;
const SOURCE = new RegExp(`(?:[ \\t]*(?:${DOUBLE_QUOTED}|'[^']*'|[^"'; \\t\\r\\n]))*`, 'y');
const ONE_STRING = new RegExp(`^(?:${DOUBLE_QUOTED}|'[^']*')$`);

/** `error_reporting` is the one setting whose value is meant as an expression. In quotes it would count as 0. */
function isErrorLevel(value: string, key: string): boolean {
  return /\berror_reporting\b/.test(key) && /E_/.test(value) && /^(?:E_[A-Z_]+\b|[\d &|^~()])+$/.test(value);
}

export const PHP: IniDialect = {
  assignment: /([^=;"\r\n]*[^=;"\s])[ \t]*=[ \t]*/y,
  bareKey: /[\w.-]+(?=[ \t]*(?:;.*)?$)/my,
  equals: ' = ',
  booleans: [true, false],
  read(text, at, key) {
    const source = matchAt(SOURCE, text, at);
    const end = at + source.length;
    if (TRUE.test(source) || FALSE.test(source)) return { value: TRUE.test(source), end };
    if (!ONE_STRING.test(source)) {
      const computed = /["'|&~!^()=]|\$\{|\b(E|PHP)_[A-Z]/.test(source) && !isErrorLevel(source, key);
      return { value: computed ? new Verbatim(source) : source, end };
    }
    const inner = source.slice(1, -1).replaceAll('\r\n', '\n');
    const value = source.startsWith("'") ? inner : inner.replace(/\\(["\\$])/g, '$1');
    const expands = source.startsWith('"') && inner.replace(/\\./gs, '').includes('${');
    return { value: expands || isErrorLevel(value, key) ? new Verbatim(source, value) : value, end };
  },
  spell(value, key, old) {
    if (isErrorLevel(value, key)) return value;
    // A word in capitals may be a constant.
    const special = TRUE.test(value) || FALSE.test(value) || /^[A-Z_][A-Z\d_]*$|\b(E|PHP)_/.test(value);
    if (/^[\w./:,@+-]+$/.test(value) && !special && !old.startsWith('"')) return value;
    if (/["\\$]/.test(value) && !value.includes("'")) return `'${value}'`;
    return `"${value.replace(/["\\$]/g, '\\$&')}"`;
  },
};
