import { UnknownError, UsageError } from '../../errors.ts';
import { splitLines } from '../../text/lines.ts';
import { type Callee, captureFrames, locationOf } from '../deploy/call-site.ts';
import { mustBeAwaited, suspect } from '../deploy/suspect.ts';
import { linkOf } from '../host-link.ts';
import { currentScope } from '../scope.ts';
import { warnOfSlip } from '../slips.ts';
import type { Call } from './call.ts';
import type { OperationStatus, Outcome } from './result.ts';

const QUESTIONS = {
  didChange: (status: OperationStatus) => status === 'changed',
  didNotChange: (status: OperationStatus) => status !== 'changed',
  didSucceed: (status: OperationStatus) => status === 'changed' || status === 'unchanged',
  didError: (status: OperationStatus) => status === 'failed',
};

// What other tools call these. Each would read as undefined, and so as false.
const NOT_OURS = {
  'didChange()': ['changed', 'did_change', 'hasChanged', 'isChanged', 'executed'],
  'didNotChange()': ['unchanged', 'did_not_change', 'skipped'],
  'didSucceed()': ['ok', 'success', 'succeeded', 'did_succeed', 'status', 'result'],
  'didError()': ['failed', 'error', 'did_error', 'didFail'],
  'await willChange()': ['will_change'],
  exitCode: ['rc', 'code', 'exit_code', 'returncode'],
  stdoutLines: ['stdout_lines'],
  stderrLines: ['stderr_lines'],
  stdout: ['output'],
};

/** Handles' methods that have been read, each with the way to say that it was put to use. */
const methods = new WeakMap<object, () => void>();

/** Whether a value is a handle's `didChange` or the like. It then counts as used. */
export function useMethod(value: unknown): value is () => boolean {
  const use = typeof value === 'function' ? methods.get(value) : undefined;
  use?.();
  return use !== undefined;
}

/**
 * What calling an operation returns. Its result exists once the operation has run, so read it in an `if`, a callback or
 * `atRuntime`. In the plan, an `if` sees the predicted result.
 */
export class OperationHandle {
  // Bound, so that `if: handle.didChange` works too.
  declare readonly didChange: () => boolean;
  declare readonly didNotChange: () => boolean;
  /** It ran without failing, whether or not it changed anything. */
  declare readonly didSucceed: () => boolean;
  declare readonly didError: () => boolean;
  /** Whether the plan expects a change, planning up to here if need be. True also where that cannot be known. */
  declare readonly willChange: () => Promise<boolean>;
  readonly #call: Call;

  static {
    const define = (name: string, read: (call: Call, getter: Callee) => unknown): void => {
      function get(this: OperationHandle): unknown {
        return #call in this ? read(this.#call, get) : undefined;
      }
      // A program may keep values of its own on a handle.
      function set(this: OperationHandle, value: unknown): void {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      }
      Object.defineProperty(OperationHandle.prototype, name, { get, set });
    };
    for (const [name, test] of Object.entries(QUESTIONS))
      define(name, (call, getter) => method(name, getter, () => test(outcomeOf(call, `${name}()`).status)));
    define('willChange', (call, getter) => method('willChange', getter, (callee) => willChange(call, callee)));
    for (const [ours, names] of Object.entries(NOT_OURS))
      for (const name of names) define(name, (call, getter) => notOurs(call, getter, name, ours));
  }

  /** Handles come from calling an operation. */
  constructor(call: unknown) {
    this.#call = call as Call;
  }

  /** The output of its commands, without the final line break. */
  get stdout(): string {
    return this.#output('stdout').stdout?.replace(/\r?\n$/, '') ?? '';
  }

  get stderr(): string {
    return this.#output('stderr').stderr?.replace(/\r?\n$/, '') ?? '';
  }

  get stdoutLines(): string[] {
    return splitLines(this.#output('stdoutLines').stdout ?? '');
  }

  get stderrLines(): string[] {
    return splitLines(this.#output('stderrLines').stderr ?? '');
  }

  /** Of its last command, if it ran one. */
  get exitCode(): number | undefined {
    return this.#output('exitCode').exitCode;
  }

  /** How many times it was tried again. */
  get retryAttempts(): number {
    return this.#output('retryAttempts').retries ?? 0;
  }

  get wasRetried(): boolean {
    return this.retryAttempts > 0;
  }

  #output(what: string): Outcome {
    const outcome = outcomeOf(this.#call, what);
    if (currentScope().turn?.phase === 'plan' && outcome.commands?.length) {
      throw new UnknownError(`it depends on the output of "${this.#call.name}"`);
    }
    return outcome;
  }
}

/** The real result, or in a plan the predicted one. */
export function outcomeOf(call: Call, what: string): Outcome {
  const { turn } = currentScope();
  const outcome = linkOf(call.host).outcomeOf(call) ?? (turn?.phase === 'plan' ? turn.predict(call) : undefined);
  if (outcome?.status === 'unknown') throw new UnknownError(`it depends on "${call.name}"`);
  if (outcome) return outcome;
  const { dry, steps } = call.scope.state;
  const advice =
    dry && steps.length > 0
      ? 'A dry run has no results: use `await willChange()`.'
      : 'Read it in `if: () => ...`, in a callback or in atRuntime(), or ask the plan with `await willChange()`.';
  throw new UsageError(`${what} of "${call.name}" was read before the operation ran. ${advice}`, {
    location: locationOf(captureFrames(outcomeOf)),
  });
}

function willChange(call: Call, callee: Callee): Promise<boolean> {
  const link = linkOf(call.host);
  const answer = Promise.resolve(link.outcomeOf(call) ?? link.planOf(call));
  const changes = answer.then(({ status }) => status === 'changed' || status === 'unknown');
  return mustBeAwaited(changes, 'The answer of willChange()', 'it', callee);
}

function method<T>(name: string, getter: Callee, answer: (callee: Callee) => T): () => T {
  const use = suspect(`${name} was read but never called, and a function counts as true. Write ${name}().`, getter);
  const bound = (): T => {
    use();
    return answer(bound);
  };
  methods.set(bound, use);
  return bound;
}

function notOurs(call: Call, getter: Callee, name: string, ours: string): undefined {
  const text = `An operation's handle has no \`${name}\`, so it reads as undefined. Use \`${ours}\`.`;
  warnOfSlip(call.scope.state, { text, location: locationOf(captureFrames(getter)) });
}
