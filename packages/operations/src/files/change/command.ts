import type { CommandResult, ShellCommand, ShellOptions, Term } from '@fig-deploy/core';
import type { FileEffect } from '@fig-deploy/facts';
import { filesWayBack } from '../way-back/originals.ts';
import { withoutStamps } from './backup-stamp.ts';
import { areaOf } from './touches.ts';

/** The exit code by which a script says that the host is no longer as it was read. */
export const STALE = 75;

const SHOWN_LINES = 10;

export type StepOptions = Omit<ShellOptions, 'effects' | 'terms'> & {
  readonly label: string;
  readonly effects: readonly FileEffect[];
  readonly terms: () => readonly Term[] | Promise<readonly Term[]>;
};

/** Makes a script one step of a file operation. No setting of the user's can turn its failure into a success. */
export function step(script: ShellCommand, options: StepOptions): ShellCommand {
  return script.with({
    successExitCodes: [0],
    continueOnError: false,
    shellExecutable: 'sh',
    getPty: false,
    staleExitCode: STALE,
    explain: (result) => explain(options.label, result),
    touches: options.effects.filter(isUnforeseeable).map(({ path }) => areaOf(path)),
    wayBack: filesWayBack,
    ...options,
    label: withoutStamps(options.label),
    terms: async () =>
      (await options.terms()).map(({ text, detail }) => ({
        text: withoutStamps(text),
        detail: detail && withoutStamps(detail),
      })),
  });
}

function isUnforeseeable(effect: FileEffect): boolean {
  return (
    effect.kind === 'files.unknown' || ('body' in effect && effect.body !== undefined && effect.body.size === undefined)
  );
}

function explain(label: string, { exitCode, stderr }: CommandResult): string {
  const said = stderr.trim().split('\n').slice(-SHOWN_LINES).join('\n') || `exit code ${exitCode}`;
  const denied = /Permission denied|Operation not permitted|is not writable/.test(said) && !/validate/.test(said);
  return `Could not ${label}: ${said}${denied ? '\nIf that needs more rights, add `sudo: true`.' : ''}`;
}
