import { COMMAND_ARGUMENTS, mergeSettings, type Settings, splitArguments } from '../arguments/global.ts';
import {
  type CallCommand,
  type Change,
  type Command,
  type CommandResult,
  call,
  labelOf,
  toWork,
  type Work,
} from '../commands/command.ts';
import { isShellCommand, type ShellCommand, sh } from '../commands/shell.ts';
import { inScope } from '../deploy/scope.ts';
import { CommandError, ConnectionError, OperationError, toError } from '../errors.ts';
import type { PlanNotes } from '../facts/read.ts';
import type { FactRequest } from '../facts/request.ts';
import { operationContext } from '../operations/operation.ts';
import type { OperationRun, Outcome } from '../operations/operation-run.ts';
import { maskSecrets } from '../text/secret.ts';
import { factsAhead } from './lookahead.ts';
import { runCommands, StalePlanError, type Verdict } from './remote.ts';
import { inheritedSettings, runImmediately } from './runtime.ts';

/** One try at an operation: runs its plan against the host as it is now, and the commands that it yields. */
export class Attempt {
  changed = false;
  /** All that has run declared its effects, so planning again repeats nothing. */
  repeatable = true;
  readonly #run: OperationRun;
  readonly #settings: Settings;
  readonly #notes: PlanNotes = { reads: new Map() };
  readonly #commands: string[] = [];
  readonly #changes: Change[] = [];
  readonly #results: Verdict[] = [];
  #queue: Work[] = [];
  #flushed: Promise<void> = Promise.resolve();
  #started = false;
  /** The first failure that `continueOnError` went past. */
  #passed?: Error;

  constructor(run: OperationRun, settings: Settings) {
    this.#run = run;
    this.#settings = settings;
  }

  get result(): CommandResult {
    const join = (stream: 'stdout' | 'stderr'): string => this.#results.map((result) => result[stream]).join('');
    return { exitCode: this.#results.at(-1)?.exitCode ?? 0, stdout: join('stdout'), stderr: join('stderr') };
  }

  get output(): Omit<Outcome, 'status'> & { commands: readonly string[] } {
    return {
      ...this.result,
      exitCode: this.#results.at(-1)?.exitCode,
      truncated: this.#results.some((result) => result.truncated) || undefined,
      reason: this.#commands.length === 0 ? this.#notes.noop : undefined,
      commands: this.#commands,
      changes: this.#changes,
    };
  }

  /** Gives the error, if there is one. */
  async run(): Promise<Error | undefined> {
    const run = this.#run;
    const { target } = run;
    if ([...run.wants.values()].some((request) => !target.facts.has(request))) {
      for (const request of factsAhead(run, 'from')) target.facts.load(request, 'recent');
    }
    const beforeRead = (): Promise<void> => this.#flush(() => [...run.wants.values()]);
    const reader = { target, settings: this.#settings, tolerance: 'recent', notes: this.#notes, beforeRead } as const;
    try {
      await inScope({ deploy: run.scope, run, reader }, async () => {
        for await (const command of this.#plan()) {
          const work = toWork(command);
          this.#queue.push(work);
          if (work.kind === 'call') await this.#flush(() => []);
        }
      });
      const { postcondition } = this.#settings;
      await this.#flush(() => (postcondition || run.longWaitAfter ? [] : factsAhead(run, 'after')));
      if (this.#started && !this.#passed) await this.#check('postcondition');
      return this.#passed;
    } catch (error) {
      return this.#passed ?? toError(error);
    }
  }

  #plan(): AsyncIterable<Command> | Iterable<Command> {
    const run = this.#run;
    if (run.work.kind === 'operation') return run.work.definition.plan(run.work.args, operationContext(run, false));
    if (run.work.kind !== 'runtime') return [];
    const { fn } = run.work;
    const block = async (): Promise<void> => {
      await runImmediately(run, { ...run.scope, settings: inheritedSettings(run.given) }, fn);
      this.changed = run.nested?.some(({ outcome }) => outcome?.status === 'changed') ?? false;
    };
    return [call(block, { label: run.name, changedWhen: false })];
  }

  // A failure stays in the chain, so a plan that catches it cannot go on as if its commands had run.
  #flush(trailing: () => FactRequest[]): Promise<void> {
    const works = this.#queue;
    if (works.length === 0) return this.#flushed;
    this.#queue = [];
    this.#flushed = this.#flushed.then(async () => {
      await this.#start();
      const batches = inRequests(works, this.#settings);
      for (const batch of batches) {
        if (!Array.isArray(batch)) await this.#call(batch);
        else await this.#shell(batch, batch === batches.at(-1) ? trailing() : []);
      }
    });
    return this.#flushed;
  }

  async #start(): Promise<void> {
    if (this.#started) return;
    this.#started = true;
    await this.#check('precondition');
    await this.#run.host.handlers.note(this.#run);
  }

  async #shell(commands: ShellCommand[], trailing: FactRequest[]): Promise<void> {
    const verdicts = await runCommands(this.#run.target, this.#settings, commands, trailing);
    for (const verdict of verdicts) {
      const { command, error } = verdict;
      this.#results.push(verdict);
      this.#commands.push(labelOf(command));
      if (error) {
        this.#fail(command, error);
        continue;
      }
      const { changedWhen } = command.options;
      this.#succeed(
        command,
        changedWhen === undefined ||
          (changedWhen !== false && changedWhen({ ...verdict, exitCode: verdict.exitCode ?? 0 })),
      );
    }
  }

  async #call(command: CallCommand): Promise<void> {
    const run = this.#run;
    const { target } = run;
    const settings = mergeSettings(this.#settings, splitArguments('call', command.options, COMMAND_ARGUMENTS).settings);
    const context = {
      host: target.host,
      state: target.engine.state,
      run: (given: ShellCommand | string) =>
        this.#runAlone(settings, typeof given === 'string' ? sh.raw(given) : given),
      reconnect: async () => {
        await (await target.connect()).reconnect();
        target.facts.forget('all');
      },
    };
    this.#commands.push(labelOf(command));
    target.engine.emit({ type: 'commandStart', host: target.host, label: maskSecrets(labelOf(command)) });
    try {
      await target.disturb(async () => this.#onController(settings, () => command.fn(context)));
      this.#succeed(command, command.options.changedWhen !== false);
    } catch (error) {
      this.#fail(command, toError(error));
    }
  }

  async #check(which: 'precondition' | 'postcondition'): Promise<void> {
    const condition = this.#settings[which];
    if (!condition) return;
    const { target } = this.#run;
    if (!isShellCommand(condition)) {
      const holds = await this.#onController(this.#settings, () =>
        condition({ host: target.host, state: target.engine.state }),
      );
      if (!holds) throw new OperationError(`The ${which} does not hold.`);
      return;
    }
    try {
      await this.#runAlone({ ...this.#settings, stdin: undefined, successExitCodes: undefined }, condition);
    } catch (error) {
      throw error instanceof CommandError
        ? new OperationError(`The ${which} does not hold: ${error.message}`, { cause: error })
        : error;
    }
  }

  async #runAlone(settings: Settings, command: ShellCommand): Promise<CommandResult> {
    const [verdict] = (await runCommands(this.#run.target, settings, [command], [])) as [Verdict];
    if (verdict.error) throw verdict.error;
    return { exitCode: verdict.exitCode ?? 0, stdout: verdict.stdout, stderr: verdict.stderr };
  }

  #onController<T>(settings: Settings, fn: () => T): T {
    const run = this.#run;
    return inScope({ deploy: run.scope, run, reader: { target: run.target, settings, tolerance: 'none' } }, fn);
  }

  #succeed({ options }: Work, changed: boolean): void {
    this.changed ||= changed;
    this.repeatable &&= options.effects !== undefined;
    for (const change of options.changes ?? []) this.#changes.push(change);
  }

  #fail(work: Work, error: Error): void {
    if (!continuesOnError(work, this.#settings) || error instanceof ConnectionError || error instanceof StalePlanError)
      throw error;
    this.#passed ??= error;
  }
}

function continuesOnError(work: Work, settings: Settings): boolean {
  return (work.kind === 'shell' ? work.options.continueOnError : undefined) ?? settings.continueOnError ?? false;
}

// Shell commands share a request, unless the controller has to judge one, or open a file for one, in between.
function inRequests(works: readonly Work[], settings: Settings): (ShellCommand[] | CallCommand)[] {
  const batches: (ShellCommand[] | CallCommand)[] = [];
  let open: ShellCommand[] | undefined;
  for (const work of works) {
    if (work.kind === 'call') {
      batches.push(work);
      open = undefined;
      continue;
    }
    const { output, failedWhen } = work.options;
    if (!open || output) {
      open = [];
      batches.push(open);
    }
    open.push(work);
    if (output || failedWhen || continuesOnError(work, settings)) open = undefined;
  }
  return batches;
}
