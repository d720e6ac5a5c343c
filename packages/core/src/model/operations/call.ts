import { type SourceLocation, UsageError } from '../../errors.ts';
import { maskSecrets } from '../../text/secret.ts';
import { mergeSettings, type Settings } from '../arguments/global.ts';
import { isShellCommand } from '../commands/shell.ts';
import { type Frame, locationOf } from '../deploy/call-site.ts';
import type { DeployFunction } from '../deploy/deploy.ts';
import type { Position } from '../deploy/position.ts';
import { linkOf } from '../host-link.ts';
import type { Host } from '../inventory/host.ts';
import type { DeployScope } from '../scope.ts';
import { kindOf, warnOfSlip } from '../slips.ts';
import type { AnyDefinition } from './operation.ts';

/** Runs a function as `atRuntime` does. */
export type RunAtOnce = (scope: DeployScope, fn: DeployFunction) => Promise<void>;

export type CallWork =
  | { readonly kind: 'operation'; readonly definition: AnyDefinition; readonly args: unknown }
  | { readonly kind: 'runtime'; readonly fn: DeployFunction }
  // The engine's own steps, which no report shows unless they fail.
  | { readonly kind: 'notify' }
  | { readonly kind: 'internal'; readonly action: 'commit' | ((runAtOnce: RunAtOnce) => Promise<void>) };

/** One call of an operation for one host. */
export interface Call {
  readonly kind: 'call';
  readonly work: CallWork;
  readonly name: string;
  readonly scope: DeployScope;
  readonly host: Host;
  /** Where it runs: the host itself, or its delegate. */
  readonly target: Host;
  readonly position: Position;
  /** The global arguments given to it and its tasks. */
  readonly given: Settings;
}

const MAX_SUBJECT = 72;

export function createCall(scope: DeployScope, frames: readonly Frame[], work: CallWork, own: Settings): Call {
  const { host, state, recorder } = scope;
  const given = mergeSettings(scope.settings, own);
  const { delegateTo = host } = given;
  const target = typeof delegateTo === 'string' ? state.inventory.getHost(delegateTo) : delegateTo;
  // Refuses a delegate that is in no run.
  linkOf(target);
  if (target !== host && scope.transaction && !scope.checks && scope.handler === undefined) {
    throw new UsageError(
      `The transaction "${scope.transaction.name}" cannot put ${target.name} back, so its body cannot use delegateTo. Move that step outside it, or into a handler.`,
    );
  }
  const position = recorder.nextPosition([...scope.frames, ...frames]);
  const call: Call = { kind: 'call', work, name: own.name ?? defaultName(work), scope, host, target, position, given };
  scope.whole?.push(call);
  return call;
}

export function isShown({ work }: Call): boolean {
  return work.kind === 'operation' || work.kind === 'runtime';
}

/** Whether it is the step that ends a transaction. */
export function isCommit({ work }: Pick<Call, 'work'>): boolean {
  return work.kind === 'internal' && work.action === 'commit';
}

export function operationName({ work }: Pick<Call, 'work'>): string {
  if (work.kind === 'operation') return work.definition.name;
  if (isCommit({ work })) return 'transaction';
  return work.kind === 'runtime' ? 'atRuntime' : 'notify';
}

export function placeOf(call: Call): SourceLocation | undefined {
  return locationOf(call.position.site.frames);
}

/** What one of the call's own functions, such as its `if`, has decided. Anything but a boolean is a slip. */
export function verdictOf(call: Call, what: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  const text = `\`${what}\` gave ${kindOf(value)}, not true or false. It is taken as ${Boolean(value)}.`;
  warnOfSlip(call.scope.state, { text, location: placeOf(call) });
  return Boolean(value);
}

function defaultName(work: CallWork): string {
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
