import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceLocation } from '../../errors.ts';
import { isThenable } from './watched.ts';

export interface Frame extends SourceLocation {
  readonly column: number;
}

/** One of our functions, at which a captured stack starts. */
export type Callee = (...args: never[]) => unknown;

// Once bundled, this is the folder of all our code.
const OWN_FOLDER = `${dirname(fileURLToPath(import.meta.url))}/`;
const MAX_DEPTH = 64;

const paths = new Map<string, string>();
const frames = new Map<string, Frame>();
const locations = new Map<Frame, SourceLocation>();

/** Calls a user's function. A captured stack ends here, so the engine's own frames never tell two hosts apart. */
export function enterUserCode<T>(fn: () => T): T {
  const result = fn();
  return (isThenable(result) ? awaitUserCode(result) : result) as T;
}

async function awaitUserCode(result: PromiseLike<unknown>): Promise<unknown> {
  return await result;
}

/** The user's calls that led to `callee`, outermost first. Equal frames are the same object. */
export function captureFrames(callee: Callee): Frame[] {
  const found: Frame[] = [];
  for (const site of callSites(callee)) {
    const name = site.getFileName();
    if (!name || name.startsWith('node:')) continue;
    const file = toPath(name);
    if (file.startsWith(OWN_FOLDER)) {
      const fn = site.getFunctionName();
      if (fn === enterUserCode.name || fn === awaitUserCode.name) break;
    } else {
      found.push(frame(file, site.getLineNumber() ?? 0, site.getColumnNumber() ?? 0));
    }
  }
  return found.reverse();
}

export function frame(file: string, line: number, column = 0): Frame {
  const key = `${line}:${column}:${file}`;
  let known = frames.get(key);
  if (!known) {
    known = { file, line, column };
    frames.set(key, known);
  }
  return known;
}

/** The innermost frame that is in a file. */
export function locationOf(stack: readonly Frame[]): SourceLocation | undefined {
  const last = stack.findLast(({ file }) => file !== '');
  if (last && !locations.has(last)) locations.set(last, { file: last.file, line: last.line });
  return last && locations.get(last);
}

function callSites(callee: Callee): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_error, sites) => sites;
  Error.stackTraceLimit = MAX_DEPTH;
  try {
    const holder: { stack?: NodeJS.CallSite[] } = {};
    Error.captureStackTrace(holder, callee);
    return holder.stack ?? [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function toPath(name: string): string {
  let path = paths.get(name);
  if (path === undefined) {
    path = name.startsWith('file:') ? fileURLToPath(name) : name;
    paths.set(name, path);
  }
  return path;
}
