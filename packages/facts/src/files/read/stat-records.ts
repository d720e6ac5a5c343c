import { type ShellCommand, sh } from '@fig-deploy/core';
import { encodeText } from '../byte-text.ts';
import { type EntryType, type FileEntry, modeText } from '../entry.ts';
import { readingsOf } from './quoted-names.ts';
import type { Sections } from './sections.ts';

const FIELDS = 5;
const TYPES: Readonly<Record<string, EntryType>> = {
  ...{ 1: 'fifo', 2: 'character', 4: 'directory', 6: 'block', 8: 'file', 10: 'link', 12: 'socket' },
  ...{ p: 'fifo', c: 'character', d: 'directory', b: 'block', f: 'file', l: 'link', s: 'socket' },
};
const NUMBERS = /^(?:(?:linux|bsd) [0-9A-Fa-f]+|find [a-zA-Z][0-7]+) \d+ \d+ \d+ (?:-?\d+(?:\.\d+)? ){2}\d+ -?\d+:\d+$/;
const ARROW = ' -> ';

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

/** Reads the next section as entries by name. A link whose target cannot be made out is an error of its own. */
export function parseEntries(sections: Sections): Map<string, FileEntry | Error> {
  return new Map(sections.records(FIELDS).map(parseRecord));
}

function parseRecord(record: string[]): [string, FileEntry | Error] {
  const [numbers, user, group, name, link] = record as [string, string, string, string, string];
  const [tool, mode = '', uid = '', gid = '', size, mtime, atime, links, id] = numbers.split(' ');
  const bits = tool === 'find' ? Number.parseInt(mode.slice(1), 8) : Number.parseInt(mode, 16);
  const type = TYPES[tool === 'find' ? mode.charAt(0) : bits >> 12];
  if (!type || !id || !NUMBERS.test(numbers))
    throw new Error(`stat described ${name} in a form that is not known: ${numbers}`);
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
  const target = tool === 'linux' ? targetIn(text, name, entry.size) : text;
  if (target) return [name, { ...entry, target }];
  return [name, new Error(`stat gave the link's target in a form that is not known: ${JSON.stringify(text)}`)];
}

function ownerName(name: string, id: string): string {
  return name === 'UNKNOWN' || name === `(${id})` ? id : name;
}

// A link's size is the length of its target, which tells the ways of quoting apart.
function targetIn(text: string, name: string, size: number): string | undefined {
  if (text.startsWith(name + ARROW)) return text.slice(name.length + ARROW.length);
  for (let at = text.indexOf(ARROW); at >= 0; at = text.indexOf(ARROW, at + 1)) {
    if (!readingsOf(text.slice(0, at)).includes(name)) continue;
    const readings = readingsOf(text.slice(at + ARROW.length)).slice(1);
    const exact = readings.find((target) => encodeText(target).length === size);
    // /proc, /sys and file systems that encrypt names give other sizes. Then there must be only one way to read it.
    return exact ?? (readings.length === 1 && !readings[0]?.includes('\ufffd') ? readings[0] : undefined);
  }
  return undefined;
}
