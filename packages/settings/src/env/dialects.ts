import { lineEnd, matchAt } from '../text.ts';
import { Verbatim } from '../value.ts';

export type EnvDialectName = 'sh' | 'systemd' | 'dotenv' | 'docker';

/** How one program reads `NAME=value` lines. */
export interface EnvDialect {
  /** Sticky. Matches all that comes before the value, with the name as group 1. */
  readonly assignment: RegExp;
  /** Sticky. Matches a line that sets nothing. */
  readonly ignored: RegExp;
  /** Where the value's source ends. It stops at a quote that is not closed. */
  endOf(text: string, at: number): number;
  decode(source: string): string | Verbatim;
  /** The source for any text, where it has one. Text that has none is found out by reading it back. */
  spell(value: string): string;
}

const BARE = /^[\w@%+=:,./-]*$/;

/** The source for a text that sh, systemd and the dotenv libraries all read alike, if there is one. */
export function commonSpelling(value: string, quote = ''): string | undefined {
  if (BARE.test(value) && !quote) return value;
  const [single, double] = [!/['\r]|\\\\|\\$/.test(value), !/["$`\\\r]/.test(value)];
  if (double && (quote === '"' || !single)) return `"${value}"`;
  return single ? `'${value}'` : undefined;
}

const doubleQuoted = (value: string): string => `"${value.replace(/["$`\\]/g, '\\$&')}"`;
const unescaped = (inner: string): string => inner.replace(/\\(["$`\\])|\\\n/g, '$1');

const SUBSTITUTION = /\$\((?:[^()]|\([^()]*\))*\)|\$\{[^}]*\}|`[^`]*`/.source;
const SH_PART = `'[^']*'|"(?:\\\\[^]|${SUBSTITUTION}|[^"\\\\])*"|\\\\\\r?[^]|${SUBSTITUTION}`;
const SH_SOURCE = new RegExp(`(?:(?:[ \\t]+(?!#))?(?:${SH_PART}|[^'"\`\\\\ \\t\\r\\n]))*`, 'y');
const SH_PARTS = new RegExp(`${SH_PART}|[^]`, 'g');

const SH: EnvDialect = {
  assignment: /(?:(?:export|readonly)[ \t]+)?([A-Za-z_]\w*)(?:[ \t]+=[ \t]*|=)/y,
  ignored: /#|(?:export(?:[ \t]+\w+)+|set[ \t]+[-+]a)[ \t]*$/my,
  endOf: (text, at) => at + matchAt(SH_SOURCE, text, at).length,
  decode(source) {
    const parts = source.match(SH_PARTS) ?? [];
    const texts = parts.map((part) => {
      if (part.startsWith('\\')) return part.slice(1).replace('\n', '');
      return part.startsWith("'") ? part.slice(1, -1) : part.startsWith('"') ? unescaped(part.slice(1, -1)) : part;
    });
    const isCode = (part: string): boolean =>
      part.startsWith('"') ? /[$`]/.test(part.replace(/\\./gs, '')) : /^[$`~;&|<>() \t]/.test(part);
    return parts.some(isCode) ? new Verbatim(source, texts.join('')) : texts.join('');
  },
  spell: (value) => (value.includes("'") ? doubleQuoted(value) : `'${value}'`),
};

const SYSTEMD_QUOTED = `'[^']*'|"(?:\\\\[^]|[^"\\\\])*"`;
const SYSTEMD_SOURCE = new RegExp(
  `(?:[ \\t]*(?:${SYSTEMD_QUOTED}))*(?:(?![ \\t]*['"])(?:[ \\t]*(?:\\\\\\r?[^]|[^ \\t\\r\\n]))*)?`,
  'y',
);

/** `EnvironmentFile=`: quotes as in sh, but no `export`, no expansion, and no comment after a value. */
const SYSTEMD: EnvDialect = {
  assignment: /([A-Za-z_]\w*)[ \t]*=[ \t]*/y,
  ignored: /[#;]/y,
  endOf: (text, at) => at + matchAt(SYSTEMD_SOURCE, text, at).length,
  decode: (source) =>
    source.replace(new RegExp(`[ \\t]*(?:(${SYSTEMD_QUOTED})|([^]+))`, 'g'), (_, quoted?: string, rest = '') => {
      if (!quoted) return rest.replace(/\\\n|\\(.)/g, '$1');
      return quoted.startsWith("'") ? quoted.slice(1, -1) : unescaped(quoted.slice(1, -1));
    }),
  spell: SH.spell,
};

/** Node's dotenv. Its relatives expand `$NAME` outside single quotes, so such a value is not taken as settled. */
const DOTENV: EnvDialect = {
  assignment: /(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:[ \t])(?:[ \t]*(?=[^\s#]))?/y,
  ignored: /#/y,
  endOf: (text, at) =>
    at +
    matchAt(/(['"`])(?:\\\1|(?!\1)[\s\S])*\1(?=[ \t]*(?:#|\r?\n|$))|(?!['"`])(?:[ \t]*[^# \t\r\n])*/y, text, at).length,
  decode(source) {
    const inner = /^['"`]/.test(source) ? source.slice(1, -1) : source;
    const value = source.startsWith('"') ? inner.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : inner;
    return value.includes('$') && !value.includes("'") && !source.startsWith("'") ? new Verbatim(source, value) : value;
  },
  spell(value) {
    if (!/['\r]/.test(value)) return `'${value}'`;
    return /"|\\[nr]/.test(value) ? `\`${value}\`` : `"${value.replaceAll('\r', '\\r')}"`;
  },
};

/** `docker run --env-file`: the rest of the line is the value, quotes and all. */
const DOCKER: EnvDialect = {
  assignment: /([^\s=]+)(?:=|$)/my,
  ignored: /#/y,
  endOf: lineEnd,
  decode: (source) => source,
  spell: (value) => value,
};

export const ENV_DIALECTS: Readonly<Record<EnvDialectName, EnvDialect>> = {
  sh: SH,
  systemd: SYSTEMD,
  dotenv: DOTENV,
  docker: DOCKER,
};

export function guessEnvDialect(path: string): EnvDialectName {
  return /(^|\/)\.env(\.[^/]*)?$/.test(path) ? 'dotenv' : 'sh';
}
