import type { InputOf, OutputOf, Shape } from '../arguments/arg.ts';
import { asArguments, checkArguments } from '../arguments/check.ts';
import { GLOBAL_ARGUMENTS, GLOBAL_NAMES, type GlobalArguments, splitArguments } from '../arguments/global.ts';
import type { Command } from '../commands/command.ts';
import { atFrames } from '../deploy/block.ts';
import { captureFrames } from '../deploy/call-site.ts';
import type { DeployContext } from '../deploy/deploy.ts';
import { currentScope, requireDeploy } from '../deploy/scope.ts';
import { ArgumentError, UsageError } from '../errors.ts';
import type { OptionalIfEmpty } from '../inventory/host.ts';
import type { OperationHandle } from './handle.ts';
import { createRun, type OperationRun } from './operation-run.ts';

/** The commands that bring a host to the wanted state. None means no change. */
export type Plan = AsyncGenerator<Command, void, undefined>;

export interface OperationContext extends DeployContext {
  /** Where to look for local files: the folder of the innermost deploy first. */
  readonly directories: readonly string[];
  /** True while the preview is made; false when what is yielded will run. */
  readonly preview: boolean;
}

export interface OperationDefinition<Args> {
  /** Such as `app.marker`. */
  readonly name: string;
  /** `false` for an operation that changes something on every run; a string says in what way. */
  readonly idempotent?: boolean | string;
  /** Warns once a run. A string says what to use instead. */
  readonly deprecated?: boolean | string;
  /** Names what the operation acts on, for a call that has no `name`. */
  subject?(args: Args): string | undefined;
  /** Returns what is wrong with a combination of arguments. It is called as soon as the operation is; `given` has no defaults. */
  check?(args: Args, given: Readonly<Record<string, unknown>>): string | undefined;
  /** Reads facts and yields commands. It may run several times, and must change nothing itself. */
  plan(args: Args, context: OperationContext): AsyncIterable<Command, unknown> | Iterable<Command, unknown>;
}

export interface Operation<Input> {
  (...args: OptionalIfEmpty<Input & GlobalArguments>): OperationHandle;
  /** The operation's commands, for another operation to `yield*`. */
  plan(...args: OptionalIfEmpty<Input>): Plan;
  readonly kind: 'operation';
  readonly name: string;
  readonly args?: Shape;
  readonly idempotent: boolean | string;
  readonly deprecated: boolean | string;
}

export type AnyDefinition = OperationDefinition<unknown> & { readonly args?: Shape };

/** Defines an operation. With `args`, its arguments are checked and can be given on the command line. */
export function operation<S extends Shape>(
  definition: { readonly args: S } & OperationDefinition<OutputOf<S>>,
): Operation<InputOf<S>>;
export function operation<Args = unknown>(
  definition: { readonly args?: undefined } & OperationDefinition<Args>,
): Operation<Args>;
export function operation(definition: AnyDefinition): Operation<unknown> {
  checkDefinition(definition);
  const { name, args, idempotent = true, deprecated = false } = definition;

  function callOperation(input?: unknown): OperationHandle {
    const frames = captureFrames(callOperation);
    return atFrames(frames, () => {
      const scope = requireDeploy(name);
      const { settings, rest } = splitArguments(name, input);
      const work = { kind: 'operation', definition, args: parse(definition, rest, GLOBAL_NAMES) } as const;
      if (deprecated)
        scope.host.engine.warnOnce(`${name} is deprecated.${deprecated === true ? '' : ` Use ${deprecated} instead.`}`);
      return scope.recorder.add(createRun(scope, frames, work, settings));
    });
  }

  async function* plan(input?: unknown): Plan {
    const { run, predicting = false } = currentScope();
    if (!run)
      throw new UsageError(`${name}.plan() belongs in another operation's plan. In a deploy, call ${name}({ ... }).`);
    yield* definition.plan(parse(definition, asArguments(name, input)), operationContext(run, predicting));
  }

  Object.defineProperty(callOperation, 'name', { value: name });
  return Object.assign(callOperation, { kind: 'operation' as const, plan, args, idempotent, deprecated });
}

export function isOperation(value: unknown): value is Operation<Record<string, unknown>> {
  return typeof value === 'function' && (value as Partial<Operation<unknown>>).kind === 'operation';
}

export function operationContext({ target, scope }: OperationRun, preview: boolean): OperationContext {
  const { state } = target.engine;
  return {
    host: target.host,
    inventory: state.inventory,
    state,
    args: scope.args,
    directories: scope.directories,
    preview,
  };
}

function parse(definition: AnyDefinition, input: Record<string, unknown>, also?: readonly string[]): unknown {
  const args = definition.args ? checkArguments(definition.name, definition.args, input, also) : input;
  const problem = definition.check?.(args, input);
  if (problem) throw new ArgumentError(`${definition.name}: ${problem}`);
  return args;
}

function checkDefinition(definition: AnyDefinition): void {
  if (!definition?.name || typeof definition.plan !== 'function') {
    throw new ArgumentError(
      'operation() needs a name and a plan: operation({ name, async *plan(args, { host }) { ... } }).',
    );
  }
  for (const key in definition.args) {
    if (key in GLOBAL_ARGUMENTS)
      throw new ArgumentError(`${definition.name}: "${key}" is a global argument. Choose another name.`);
  }
}
