import { toError } from '@fig-deploy/core';
import { FileError } from '../file-error.ts';
import { LIMITS } from '../limits.ts';
import { exactInteger } from './numbers.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function parseJson(text: string, file: string): unknown {
  const problem = problemIn(text);
  if (problem !== undefined) {
    const line = text.slice(0, offsetOf(problem, text)).trimEnd().split('\n').length;
    // The rest of the message quotes the file, which may hold passwords.
    const cause = problem.replace(/( in JSON)? at position.*|, (\.\.\.)?".*|^".*/s, '') || 'Unexpected word';
    throw new FileError({ file, line }, `this is not valid JSON: ${cause}.`);
  }
  const value = JSON.parse(/\d{16}/.test(text) ? text.replace(STRING_OR_NUMBER, keepDigits) : text);
  if (isTooDeep(value, 0)) throw new FileError({ file }, `values nest more than ${LIMITS.depth} levels deep.`);
  return value;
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

function keepDigits(token: string): string {
  return /^-?\d{16,}$/.test(token) ? JSON.stringify(exactInteger(BigInt(token))) : token;
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth >= LIMITS.depth || Object.values(value).some((item) => isTooDeep(item, depth + 1));
}
