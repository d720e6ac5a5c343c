import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { didYouMean, UsageError } from '@fig-deploy/core';
import { findModule, isFile } from '../load/module-file.ts';
import type { Command } from './command.ts';

export function findCommand(commands: readonly Command[], [first, second]: readonly string[]): Command | undefined {
  const named = (word: string | undefined, inventory: boolean): Command | undefined =>
    commands.find((command) => command.inventory === inventory && !command.matches && command.name === word);
  if (second === undefined) return named(first, false);
  const alone = named(first, false);
  if (alone && (alone.accepts?.(second) ?? true)) return alone;
  const after = named(second, true);
  if (after && !(after.yieldsToDeploy && isDeployPath(second))) return after;
  return commands.findLast((command) => command.matches?.(second));
}

function isDeployPath(path: string): boolean {
  return isFile(path) || findModule(join(path, 'deploy')) !== undefined;
}

/** Catches a command's word in the place of the inventory, before it is taken for a host. */
export function refuseMisplaced(commands: readonly Command[], [first, second]: readonly string[]): void {
  const misplaced = commands.find((command) => command.inventory && !command.matches && command.name === first);
  // A host or an inventory file may have had the word before the command did.
  if (misplaced && !(misplaced.yieldsToDeploy && second !== undefined))
    throw new UsageError(`The inventory comes first: fig-deploy ${misplaced.usage}`);
  if (first === undefined || second !== undefined) return;
  const hint = existsSync(first)
    ? ''
    : didYouMean(
        first,
        commands.flatMap(({ name, inventory }) => (inventory ? [] : name)),
      );
  throw new UsageError(
    hint
      ? `There is no command "${first}".${hint}`
      : `Give an inventory and then what to do, as in "fig-deploy inventory.ts deploy.ts". For this machine, use "fig-deploy run deploy.ts".`,
  );
}

/** A file that starts with `#!/usr/bin/env fig-deploy` arrives as the first word. */
export function isScript(file: string): boolean {
  let descriptor: number | undefined;
  try {
    if (!statSync(file).isFile()) return false;
    descriptor = openSync(file, 'r');
    const start = Buffer.alloc(256);
    return /^#!.*\bfig-deploy\s*\n/.test(start.toString('utf8', 0, readSync(descriptor, start)));
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
