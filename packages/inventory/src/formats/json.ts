import { randomUUID } from 'node:crypto';
import { isPlainObject, toError } from '@fig-deploy/core';
import { exactFloat, exactInteger, exactMap, untyped } from '@fig-deploy/templates/written';
import { FileError } from '../file-error.ts';
import { LIMITS } from '../limits.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

// JSON.parse would lose these: long integers, floats such as 2.0, and the place of a key such as "80".
const MAY_LOSE = /\d{16}|\d(\.0+\b|[eE])|"\d+"\s*:/;
const MARK = `${randomUUID()} `;

export function parseJson(text: string, file: string): unknown {
  return untyped(parseExactJson(text, file));
}

/** Keeps what Python would know of the values, and JavaScript would not. */
export function parseExactJson(text: string, file: string): unknown {
  const problem = problemIn(text);
  if (problem !== undefined) {
    const line = text.slice(0, offsetOf(problem, text)).trimEnd().split('\n').length;
    // The rest of the message quotes the file, which may hold passwords.
    const cause = problem.replace(/( in JSON)? at position.*|, (\.\.\.)?".*|^".*/s, '') || 'Unexpected word';
    throw new FileError({ file, line }, `this is not valid JSON: ${cause}.`);
  }
  const marked = MAY_LOSE.test(text) ? text.replace(STRING_OR_NUMBER, mark) : text;
  const value = JSON.parse(marked);
  if (isTooDeep(value, 0)) throw new FileError({ file }, `values nest more than ${LIMITS.depth} levels deep.`);
  return marked === text ? value : unmarked(value);
}

export function isJson(text: string): boolean {
  return /^\s*[[{]/.test(text) && problemIn(text) === undefined;
}

function problemIn(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return toError(error).message;
  }
}

// V8 gives no position for an unexpected token, so look for the shortest start of the text that has one.
function offsetOf(problem: string, text: string): number {
  const position = /at position (\d+)/.exec(problem)?.[1];
  if (position) return Number(position) + 1;
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (problemIn(text.slice(0, middle))?.startsWith('Unexpected token')) high = middle;
    else low = middle + 1;
  }
  return low;
}

function mark(token: string): string {
  if (/^"\d+"$/.test(token)) return `"${MARK}'${token.slice(1)}`;
  return /^-?\d{16,}$|^[^"]*[.eE]/.test(token) ? `"${MARK}${token}"` : token;
}

function unmarked(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unmarked);
  if (isPlainObject(value)) {
    return exactMap(
      Object.entries(value).map(([marked, item]) => {
        const name = String(unmarked(marked));
        return { key: name, name, value: unmarked(item) };
      }),
    );
  }
  if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
  const token = value.slice(MARK.length);
  if (token.startsWith("'")) return token.slice(1);
  return /[.eE]/.test(token) ? exactFloat(Number(token)) : exactInteger(BigInt(token));
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth >= LIMITS.depth || Object.values(value).some((item) => isTooDeep(item, depth + 1));
}
