import { type ShellCommand, sh } from '@fig-deploy/core';
import { decodeText, encodeText } from '../byte-text.ts';
import { type EntryType, type FileEntry, modeText } from '../entry.ts';
import type { Sections } from './sections.ts';

const FIELDS = 5;
const TYPES: Readonly<Record<string, EntryType>> = {
  ...{ 1: 'fifo', 2: 'character', 4: 'directory', 6: 'block', 8: 'file', 10: 'link', 12: 'socket' },
  ...{ p: 'fifo', c: 'character', d: 'directory', b: 'block', f: 'file', l: 'link', s: 'socket' },
};
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** A shell test: does `stat` take `-c`, as in GNU and BusyBox, rather than BSD's `-f`? On Linux it starts no process. */
export const HAS_LINUX_STAT = '{ [ -e /proc/sys/kernel/ostype ] || stat -c %n / >/dev/null 2>&1; }';

/** Sets `$format`, the option that makes `stat` print what `parseEntries` reads. */
export function chooseStatFormat(): ShellCommand {
  return sh`if ${sh.raw(HAS_LINUX_STAT)}
then format="-c$mark:linux %f %u %g %s %Y %X %h %d:%i$mark:%U$mark:%G$mark:%n$mark:%N"; export QUOTING_STYLE=literal
else format="-f$mark:bsd %Xp %u %g %z %m %a %l %d:%i$mark:%Su$mark:%Sg$mark:%N$mark:%Y"; fi`;
}

/** The same for GNU `find -printf`, which needs no second process and remembers owners' names. */
export const FIND_FORMAT = '"$mark:find %y%m %U %G %s %T@ %A@ %n %D:%i$mark:%u$mark:%g$mark:%p$mark:%l\\n"';

/** Reads the next section as entries by name. */
export function parseEntries(sections: Sections): Map<string, FileEntry> {
  return new Map(sections.records(FIELDS).map(parseRecord));
}

function parseRecord([numbers = '', user = '', group = '', name = '', link = '']: string[]): [string, FileEntry] {
  const [tool, mode = '', uid = '', gid = '', size, mtime, atime, links, id] = numbers.split(' ');
  const bits = tool === 'find' ? Number.parseInt(mode.slice(1), 8) : Number.parseInt(mode, 16);
  const type = TYPES[tool === 'find' ? mode.charAt(0) : bits >> 12];
  if (!type || !id) throw new Error(`stat described ${name} in a form that is not known: ${numbers}`);
  const entry: FileEntry = {
    type,
    user: ownerName(user, uid),
    group: ownerName(group, gid),
    uid: Number(uid),
    gid: Number(gid),
    mode: modeText(bits),
    size: Number(size),
    mtime: Math.floor(Number(mtime)),
    atime: Math.floor(Number(atime)),
    links: Number(links),
    id,
  };
  if (type !== 'link') return [name, entry];
  const text = link.slice(0, -1);
  return [name, { ...entry, target: tool === 'linux' ? targetIn(text, name, entry.size) : text }];
}

function ownerName(name: string, id: string): string {
  return name === 'UNKNOWN' || name === `(${id})` ? id : name;
}

function targetIn(text: string, name: string, size: number): string {
  if (text.startsWith(`${name} -> `)) return text.slice(name.length + 4);
  const quoted = text.slice(name.length + 7, -1);
  if (text.startsWith(`'${name}' -> '`) && (size === 0 || encodeText(quoted).length <= size)) return quoted;
  // GNU before 8.26 always quotes, with C's escapes.
  const escaped = /^[`'](?:[^\\']|\\.)*' -> [`'](.*)'$/s.exec(text)?.[1] ?? '';
  const bytes = escaped.replace(/\\([0-7]{3}|.)/gs, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
  );
  return decodeText(Buffer.from(bytes, 'latin1'));
}
