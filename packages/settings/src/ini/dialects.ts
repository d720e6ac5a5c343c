import { Refusal } from '../document.ts';
import { indentAt, lineEnd, matchAt, nextLine } from '../text.ts';
import type { IniDialect, IniDialectName, Reading } from './dialect.ts';
import { PHP } from './php.ts';

const EQUALS = /([^=\r\n]*[^=\s])[ \t]*=[ \t]*/y;
const WORDS = ['true', 'false'] as const;
const lowerCase = (name: string): string => name.toLowerCase();

/** For an unknown program: a value is the rest of the line. Quotes are only written where the file shows that they work. */
const PLAIN: IniDialect = {
  assignment: /([\w.-]+(?=[ \t]*:\s)|[^=\r\n]*[^=\s](?=[ \t]*=))[ \t]*[=:][ \t]*/y,
  bareKey: /[\w./@*-]+(?=[ \t]*(?:[#;].*)?$)/my,
  directive: /[!.%@]include/y,
  equals: ' = ',
  booleans: WORDS,
  read(text, at) {
    const quoted = matchAt(/(?:"[^"\r\n]*"|'[^'\r\n]*')(?=[ \t]*(?:[ \t][#;].*)?$)/my, text, at);
    if (quoted) return { value: quoted.slice(1, -1), end: at + quoted.length };
    const first = matchAt(/(?:(?!(?<=[ \t])[#;]+(?:\s|$))[^\r\n])*/y, text, at).trimEnd();
    return continued(text, at, first, (line) => first === '' || !/^\[|^[\w .:*-]+=/.test(line));
  },
  spell(value, _, old) {
    const quote = /^(["']).*\1$/.exec(old)?.[1] ?? '';
    return quote + value.replaceAll('\n', ' ') + quote;
  },
};

/** Python's configparser. */
const PYTHON: IniDialect = {
  assignment: /([^=:\r\n]*[^=:\s])[ \t]*[=:][ \t]*/y,
  needsSection: true,
  equals: ' = ',
  booleans: WORDS,
  keyId: lowerCase,
  read: (text, at) => continued(text, at, text.slice(at, lineEnd(text, at)).trimEnd(), () => true),
  spell: (value) => value.replace(/\n(?=.)/g, '\n    '),
};

/** A value with the lines after it that are indented further than its key. */
function continued(text: string, at: number, first: string, belongs: (line: string) => boolean): Reading {
  const depth = indentAt(text, at).length;
  let [value, end, blank] = [first, at + first.length, ''];
  for (let start = nextLine(text, at); start < text.length; start = nextLine(text, start)) {
    const indent = indentAt(text, start).length;
    const line = text.slice(start + indent, lineEnd(text, start)).trimEnd();
    if (line === '') blank += '\n';
    if (/^([#;]|$)/.test(line)) continue;
    if (indent <= depth || !belongs(line)) break;
    [value, end, blank] = [`${value}${blank}\n${line}`, start + indent + line.length, ''];
  }
  return { value, end };
}

const SYSTEMD: IniDialect = {
  assignment: EQUALS,
  directive: /\.include /y,
  needsSection: true,
  equals: '=',
  booleans: WORDS,
  read(text, at) {
    // A backslash joins the next line that is not a comment.
    const source = matchAt(/(?:\\\r?\n(?:[ \t]*[#;].*\r?\n)*|\\?[^\r\n])*/y, text, at).replace(/(?<![ \t])[ \t]+$/, '');
    const joined = source.replace(/\\\\|\\(?:\r?\n(?:[ \t]*[#;].*\r?\n)*|$)/g, (each) =>
      each === '\\\\' ? each : ' ',
    );
    return { value: joined.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, ''), end: at + source.length };
  },
  spell: (value) => value.replaceAll('\n', ' '),
};

const MYSQL_ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', s: ' ' };

const MYSQL: IniDialect = {
  assignment: /([^=#\r\n]*[^=#\s])[ \t]*=[ \t]*/y,
  bareKey: /[\w.-]+(?=[ \t]*(?:#.*)?$)/my,
  directive: /!/y,
  needsSection: true,
  equals: ' = ',
  booleans: [true, 'OFF'],
  keyId: (key) => key.toLowerCase().replaceAll('-', '_'),
  sectionId: lowerCase,
  read(text, at) {
    const source = matchAt(/(?:"(?:\\.|[^"\r\n])*"?|'(?:\\.|[^'\r\n])*'?|[^#\r\n])*/y, text, at).replace(
      /(?<![ \t])[ \t]+$/,
      '',
    );
    const inner = /^(["']).*\1$/s.test(source) ? source.slice(1, -1) : source;
    const value = inner.replace(/\\([ntrbs"'\\])/g, (_, letter: string) => MYSQL_ESCAPES[letter] ?? letter);
    return { value, end: at + source.length };
  },
  spell: (value, _, old) =>
    /^[\w./:,@%*+=-]+$/.test(value) && !old.startsWith('"') ? value : backslashed(value).replaceAll('\r', '\\r'),
};

const GIT_ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', b: '\b', '"': '"', '\\': '\\' };

const GIT: IniDialect = {
  assignment: /([A-Za-z][A-Za-z\d-]*)[ \t]*=[ \t]*/y,
  bareKey: /[A-Za-z][A-Za-z\d-]*(?=[ \t]*$)/my,
  needsSection: true,
  equals: ' = ',
  booleans: WORDS,
  keyId: lowerCase,
  sectionId: (name) => name.replace(/^[^"]*/, (section) => section.trim().toLowerCase()),
  read(text, at) {
    const source = matchAt(/(?:[ \t]*(?:"(?:\\\r?\n|\\.|[^"\\\n])*"|\\\r?\n|\\.|[^"\\#; \t\r\n]))*/y, text, at);
    const value = source.replace(/"|\\\r?\n|\\(.)/g, (_, letter?: string) => {
      if (letter && !GIT_ESCAPES[letter]) throw new Refusal('git does not know this escape.', at);
      return letter ? (GIT_ESCAPES[letter] as string) : '';
    });
    return { value, end: at + source.length };
  },
  spell: (value) => (/^ | $|["\\#;\p{Cc}]/u.test(value) ? backslashed(value) : value),
};

function backslashed(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t')}"`;
}

export const INI_DIALECTS: Readonly<Record<IniDialectName, IniDialect>> = {
  plain: PLAIN,
  mysql: MYSQL,
  php: PHP,
  systemd: SYSTEMD,
  git: GIT,
  python: PYTHON,
};

const BY_PATH: readonly [IniDialectName, RegExp][] = [
  [
    'systemd',
    /\.(service|socket|timer|mount|automount|swap|target|path|slice|network|netdev|link|nspawn)(\.d\/[^/]+)?$|\/systemd\/.*\.conf$/,
  ],
  ['mysql', /(^|\/)\.?my\.ini$|^(?!.*ssl[^/]*$).*\.cnf$|(mysql|maria)[^/]*\/.*\.cnf$/],
  ['php', /(^|\/)(php[^/]*\.ini(-\w+)?|\.user\.ini)$|\/php[\d.]*(-fpm)?(\.d)?\/.*\.(ini|conf)$/],
  ['git', /gitconfig$|\.gitmodules$|(\.|\/)git\/config$/],
  ['python', /(^|\/)(setup\.cfg|tox\.ini|\.?ansible\.cfg|pip\.conf)$|\.repo$|\/fail2ban\//],
];

const BY_SECTION: readonly [IniDialectName, RegExp][] = [
  ['systemd', /^(Unit|Service|Install|Timer|Socket)$/],
  ['mysql', /^(mysqld|mariadbd?)$/],
  ['php', /^PHP$/],
];

/** The program that reads a file, by its path, or else by the names of its sections. */
export function guessIniDialect(path: string, sections: readonly string[]): IniDialectName {
  const known =
    BY_PATH.find(([, pattern]) => pattern.test(path)) ??
    BY_SECTION.find(([, pattern]) => sections.some((name) => pattern.test(name)));
  return known?.[0] ?? 'plain';
}
