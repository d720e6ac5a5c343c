import { UsageError } from '../../errors.ts';
import type { Settings } from '../arguments/global.ts';
import type { Area } from '../commands/areas.ts';
import type { CommandResult, Effect } from '../commands/command.ts';
import type { ShellCommand } from '../commands/shell.ts';
import { linkOf } from '../host-link.ts';
import type { Host } from '../inventory/host.ts';
import { currentScope } from '../scope.ts';
import type { FactRequest } from './request.ts';

/** How old an answer may be: `any` within one plan, `recent` to act on, `none` for code that polls. */
export type Tolerance = 'any' | 'recent' | 'none';

/** A request, and which of the host's answers served it. */
export interface FactRead {
  readonly request: FactRequest;
  readonly answer: number;
}

export type Answer = { readonly value: unknown } | { readonly error: Error };

/** A request that has been sent, or is about to be. */
export interface AskedFact {
  readonly request: FactRequest;
  /** Tells this answer from earlier and later ones to the same request. */
  readonly serial: number;
  /** Not a promise once it has come, since a promise keeps the whole plan that made it in memory. */
  readonly answer: Answer | Promise<Answer>;
}

/** What a fact's value follows from. */
export interface Dependency {
  /** Absent where the fact does not say. */
  readonly areas?: readonly Area[];
  /** It takes pending effects into account. */
  readonly predicts: boolean;
}

export type Digest = () => string | Promise<string>;

/** What one run of an operation's plan rested on. */
export interface PlanNotes {
  readonly reads: Map<string, FactRead>;
  inputs?: Map<string, Digest>;
  noop?: string;
  /** It used something whose age nobody tracks: a fact's default, another host, or a consulted command. */
  tentative?: boolean;
}

/** How facts of one host are read at this point of a run. */
export interface FactReader {
  readonly host: Host;
  readonly settings: Settings;
  readonly tolerance: Tolerance;
  readonly notes?: PlanNotes;
  /** In a plan with changes pending: their effects, and who is told what the facts depend on. */
  readonly effects?: readonly Effect[];
  readonly onDependency?: (dependency: Dependency) => void;
  /** The only answers that it may use, in place of asking the host. */
  readonly answers?: ReadonlyMap<string, AskedFact>;
  /** Inside another fact. `covered`: that one has said what they both depend on. */
  readonly within?: 'fact' | 'covered';
  /** Lets the host's other plans send their requests while this one waits. */
  readonly wait?: <T>(answer: Promise<T>) => Promise<T>;
  /** Runs what the operation has yielded so far. */
  readonly beforeRead?: () => Promise<void>;
}

/** Says, from a plan, that it may send something local, so that an approval covers what that is. */
export function restsOn(name: string, digest: Digest): void {
  const notes = currentScope().reader?.notes;
  if (!notes) return;
  notes.inputs ??= new Map();
  notes.inputs.set(name, digest);
}

/** Runs, from a plan, a command that changes nothing but cannot be a fact, since it has streams. It throws on failure. */
export function consult(command: ShellCommand): Promise<CommandResult> {
  const { reader } = currentScope();
  if (!reader) throw new UsageError("consult() belongs inside an operation's plan.");
  return linkOf(reader.host).consult(command);
}
