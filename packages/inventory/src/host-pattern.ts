import { FileError, type Place } from './file-error.ts';
import { LIMITS } from './limits.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const RANGE = /\[(\w*):(\w+)(?::(\d+))?\]/g;
const BRACKETED_IPV6 = /\[[\da-f]*:[\da-f]*:[\da-f:.]*(%\w+)?\]/i;
const LONGEST = 1024;

/** Expands ranges: `web[01:20]`, `db-[a:f]`, `node[0:10:2]`. */
export function expandRanges(pattern: string, place: Place): string[] {
  if (pattern.length > LONGEST) throw new FileError(place, `a host name is longer than ${LONGEST} characters.`);
  const fail = (problem: string): never => {
    throw new FileError(place, `${pattern}: ${problem}`);
  };
  if (/[[\]]/.test(pattern.replace(RANGE, '').replace(BRACKETED_IPV6, ''))) {
    fail('a range is written [first:last] or [first:last:step], as in web[01:20].');
  }
  let names = [''];
  let end = 0;
  for (const { 0: whole, 1: first, 2: last = '', 3: step = '1', index } of pattern.matchAll(RANGE)) {
    const { count, item } = readRange(first || '0', last, Number(step), fail);
    if (names.length * count > LIMITS.hosts) fail(`this makes more than the limit of ${LIMITS.hosts} hosts.`);
    const between = pattern.slice(end, index);
    names = names.flatMap((name) => Array.from({ length: count }, (_, at) => name + between + item(at)));
    end = index + whole.length;
  }
  return names.map((name) => name + pattern.slice(end));
}

/** Splits `web1:2222` and `[::1]:2222`. Like Ansible, it leaves `user@web1:2222` whole, for the connector to read. */
export function splitPort(pattern: string): { pattern: string; port?: number } {
  const [, host, port] =
    /^((?:[\p{L}\p{N}_.-]|\[\w+:\w+(?::\d+)?\])+):(\d+)$/u.exec(pattern) ?? /^\[(.+)\]:(\d+)$/.exec(pattern) ?? [];
  return host ? { pattern: host, port: Number(port) } : { pattern };
}

function readRange(
  first: string,
  last: string,
  step: number,
  fail: (problem: string) => never,
): { count: number; item: (at: number) => string } {
  const letters = /^[a-z]:[a-z]$/i.test(`${first}:${last}`);
  if (!letters && !/^\d{1,15}:\d{1,15}$/.test(`${first}:${last}`)) fail('a range is of numbers or of single letters.');
  const padded = /^0./.test(first);
  if (padded && first.length !== last.length) fail('with leading zeros, both ends of a range need the same length.');
  const [from, to] = letters ? [LETTERS.indexOf(first), LETTERS.indexOf(last)] : [Number(first), Number(last)];
  if (from > to || step < 1) fail('a range must count upwards.');
  return {
    count: Math.floor((to - from) / step) + 1,
    item: (at) => (letters ? LETTERS.charAt(from + at * step) : String(from + at * step).padStart(first.length, '0')),
  };
}
