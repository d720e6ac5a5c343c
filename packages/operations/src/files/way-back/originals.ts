import { posix } from 'node:path';
import { type ShellCommand, sh, type WayBack } from '@fig-deploy/core';
import { byteWord, type FileEffect, isKernelFile, pathWord } from '@fig-deploy/facts';
import { areaOf } from '../change/touches.ts';
import { KEEPING, MEASURING, restoring } from './scripts.ts';

// Beyond this, comparing them all costs more than it could save.
const MOST_AREAS = 50;

/**
 * What has to be kept of a path: its `attributes`; a `copy`; the thing itself, where it is only `unlinked` and so a hard
 * link will do; a copy of whatever the path `leads to`; or that it was `moved`.
 */
type Original =
  | { readonly how: 'attributes' | 'copy' | 'unlinked' | 'leads_to'; readonly path: string }
  | { readonly how: 'moved'; readonly path: string; readonly to: string };

/** The way back from a command of a file operation, which follows from its effects alone. */
export function filesWayBack({ options }: ShellCommand): WayBack | undefined {
  const all = (options.effects as readonly FileEffect[]).map(originalsOf);
  if (all.length === 0 || all.includes(undefined)) return undefined;
  const originals = outermost(all.flatMap((some) => some ?? []));
  if (originals.some(({ path }) => isKernelFile(path))) return undefined;
  const calls = (verb: string): ShellCommand[] =>
    originals.map((original, at) => {
      const word = original.how === 'leads_to' ? pathWord(original.path) : byteWord(original.path);
      return sh`${sh.raw(`${verb}_${original.how}`)} ${at} ${word} ${'to' in original ? byteWord(original.to) : []} || exit`;
    });
  return {
    room: sh.join([MEASURING, ...calls('measure')]),
    keep: sh.join([KEEPING, ...calls('keep')]),
    undo: sh.join([restoring(), ...calls('restore').reverse()]),
    areas: originals.length > MOST_AREAS ? ['/'] : originals.map(({ path }) => areaOf(path)),
  };
}

// Restored from the last to the first: what was moved goes back before its place is filled.
function originalsOf(effect: FileEffect): Original[] | undefined {
  const { path } = effect;
  switch (effect.kind) {
    case 'files.create':
    case 'files.link':
      return [{ how: 'copy', path }];
    case 'files.update':
      return [{ how: effect.body ? 'copy' : 'attributes', path }];
    case 'files.remove':
      return [{ how: 'unlinked', path }];
    case 'files.move':
      return [
        { how: 'unlinked', path },
        { how: 'moved', path: effect.from, to: path },
      ];
    case 'files.written':
    case 'files.unknown':
      return [{ how: 'leads_to', path }];
    default:
      return undefined;
  }
}

/** Leaves out what an earlier original already holds. */
function outermost(originals: readonly Original[]): Original[] {
  const whole = new Set<string>();
  const isHeld = (path: string): boolean =>
    whole.has(path) || (posix.dirname(path) !== path && isHeld(posix.dirname(path)));
  return originals.filter(({ how, path }) => {
    if (isHeld(path)) return false;
    if (how !== 'attributes') whole.add(path);
    return true;
  });
}
