import type { Step } from '../operations/result.ts';

export type StepAnswer = 'run' | 'skip' | 'continue' | 'quit';

export interface StateOptions {
  /** Plan, and change nothing. */
  readonly dry?: boolean;
  /** Work only on these hosts: names, groups and globs. The others' facts can still be read. */
  readonly limit?: readonly string[];
  readonly exclude?: readonly string[];
  /** Work on one of `count` parts of the hosts, numbered from 1. A host's part depends on its name alone. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Run only the operations, or those in the tasks, whose names match one of these globs. */
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
  /** Skip what comes before the first operation or task whose name matches. */
  readonly startAt?: string;
  /** Send commands' output, line by line as it comes, as `commandOutput` events. */
  readonly streamOutput?: boolean;
  /** Called with the plan before anything changes. `false` ends the run. */
  readonly confirm?: (steps: readonly Step[]) => Promise<boolean>;
  /** Called before each operation. `continue` runs this one and all the rest without asking. */
  readonly step?: (step: Step) => Promise<StepAnswer>;
  /** Asks for a password or the like. Questions come one at a time. */
  readonly ask?: (question: string, options: { secret: boolean }) => Promise<string | undefined>;
}
