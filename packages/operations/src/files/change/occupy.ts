import type { Command, Host } from '@fig-deploy/core';
import type { Inspection } from '@fig-deploy/facts';
import { inspectPath, inspectTarget } from './look.ts';
import { clearWay, type ForceOptions } from './removal.ts';

/** Finds the file or directory that a path leads to. Anything else there is cleared away, and the path given as free. */
export async function* occupy(
  host: Host,
  path: string,
  type: 'file' | 'directory',
  options: ForceOptions,
): AsyncGenerator<Command, Inspection, undefined> {
  const target = await inspectTarget(host, { path });
  if (target.entry ? target.entry.type === type : target.links.length === 0) return target;
  const found = await inspectPath(host, { path });
  yield* clearWay(host, found, type, options);
  return { ...found, entry: null };
}
