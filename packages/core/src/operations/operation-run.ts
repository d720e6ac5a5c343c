import { mergeSettings, type Settings } from '../arguments/global.ts';
import type { Change } from '../commands/command.ts';
import { isShellCommand } from '../commands/shell.ts';
import { type Frame, locationOf } from '../deploy/call-site.ts';
import type { DeployFunction } from '../deploy/deploy.ts';
import type { Position } from '../deploy/position.ts';
import type { DeployScope } from '../deploy/scope.ts';
import { type HostRun, hostRunOf } from '../engine/host-run.ts';
import type { StepRecord } from '../engine/step.ts';
import type { PlanNotes } from '../facts/read.ts';
import type { FactRequest } from '../facts/request.ts';
import { maskSecrets } from '../text/secret.ts';
import type { AnyDefinition } from './operation.ts';
import type { OperationResult, OperationStatus } from './result.ts';

export type RunWork =
  | { readonly kind: 'operation'; readonly definition: AnyDefinition; readonly args: unknown }
  | { readonly kind: 'runtime'; readonly fn: DeployFunction }
  // The engine's own steps, which no report shows unless they fail.
  | { readonly kind: 'notify' }
  | { readonly kind: 'internal'; readonly action: (run: OperationRun) => Promise<void> };

/** An operation's result before its secrets are masked. */
export interface Outcome {
  readonly status: OperationStatus;
  readonly reason?: string;
  readonly error?: Error;
  readonly ignored?: boolean;
  readonly provisional?: boolean;
  readonly stdout?: string;
  readonly stderr?: string;
  readonly exitCode?: number;
  readonly truncated?: boolean;
  readonly retries?: number;
  readonly commands?: readonly string[];
  readonly changes?: readonly Change[];
}

/** One call of an operation for one host. */
export interface OperationRun {
  readonly kind: 'run';
  readonly work: RunWork;
  readonly name: string;
  readonly scope: DeployScope;
  readonly host: HostRun;
  /** Where it runs: the host itself, or its delegate. */
  readonly target: HostRun;
  readonly position: Position;
  /** The global arguments given to it and its tasks. */
  readonly given: Settings;
  /** Its place in the host's list, once handlers before it have been laid out. */
  index?: number;
  step?: StepRecord;
  /** Why `--only`, `--skip`, `--start-at` or `--step` leaves it out. */
  deselected?: string;
  planned?: Outcome;
  /** Every fact that any of its plans has read, to fetch ahead of its turn. */
  readonly wants: Map<string, FactRequest>;
  /** Set where the plan had no commands and rested on real facts alone. */
  idle?: { readonly notes: PlanNotes; readonly activity: number };
  /** At the pace of the hosts before it, facts sent behind its commands would be stale before the next step. */
  longWaitAfter?: boolean;
  outcome?: Outcome;
  /** What an `atRuntime` ran. */
  nested?: OperationRun[];
}

const MAX_SUBJECT = 72;

export function createRun(scope: DeployScope, frames: readonly Frame[], work: RunWork, own: Settings): OperationRun {
  const { host } = scope;
  const given = mergeSettings(scope.settings, own);
  const { delegateTo } = given;
  const delegate = typeof delegateTo === 'string' ? host.engine.state.inventory.getHost(delegateTo) : delegateTo;
  return {
    kind: 'run',
    work,
    name: own.name ?? defaultName(work),
    scope,
    host,
    target: delegate ? hostRunOf(delegate) : host,
    position: host.nextPosition([...scope.frames, ...frames]),
    given,
    wants: new Map(),
  };
}

/** The run's global arguments, over its target's defaults. */
export function settingsOf({ target, scope, given }: OperationRun): Settings {
  return mergeSettings(target.defaults(scope.configured), given);
}

export function isShown({ work }: OperationRun): boolean {
  return work.kind === 'operation' || work.kind === 'runtime';
}

export function operationName({ work }: Pick<OperationRun, 'work'>): string {
  if (work.kind === 'operation') return work.definition.name;
  return work.kind === 'runtime' ? 'atRuntime' : 'notify';
}

export function resultOf(run: OperationRun, outcome: Outcome): OperationResult {
  const { status, reason, error, ignored, provisional, truncated } = outcome;
  return {
    name: maskSecrets(run.name),
    operation: operationName(run),
    tasks: run.scope.tasks.map(maskSecrets),
    handler: run.scope.handler && maskSecrets(run.scope.handler),
    delegatedTo: run.target === run.host ? undefined : run.target.host.name,
    location: locationOf(run.position.site.frames),
    status,
    reason: reason && maskSecrets(reason),
    error: error && maskSecrets(error.message),
    ignored,
    provisional,
    stdout: maskSecrets(outcome.stdout ?? ''),
    stderr: maskSecrets(outcome.stderr ?? ''),
    truncated,
    retries: outcome.retries ?? 0,
    commands: outcome.commands?.map(maskSecrets) ?? [],
    changes: outcome.changes?.map(maskChange) ?? [],
  };
}

function maskChange(change: Change): Change {
  const masked = Object.entries(change).map(([key, value]) => [
    key,
    key !== 'kind' && typeof value === 'string' ? maskSecrets(value) : value,
  ]);
  return Object.fromEntries(masked);
}

function defaultName(work: RunWork): string {
  if (work.kind !== 'operation') return operationName({ work });
  const { definition } = work;
  const args = work.args as Record<string, unknown>;
  const subject = definition.subject
    ? definition.subject(args)
    : wordsOf(args.dest ?? args.path ?? Object.values(args)[0]);
  if (!subject) return definition.name;
  // Masked before it is cut, or the start of a secret would show.
  const text = maskSecrets(subject)
    .trim()
    .replace(/\s*\n\s*/g, '; ');
  return `${definition.name} ${text.length > MAX_SUBJECT && text.includes(' ') ? `${text.slice(0, MAX_SUBJECT - 3)}...` : text}`;
}

function wordsOf(value: unknown): string | undefined {
  if (typeof value === 'string' || typeof value === 'number' || isShellCommand(value)) return String(value);
  return Array.isArray(value) ? value.flatMap((item) => wordsOf(item) ?? []).join(', ') : undefined;
}
