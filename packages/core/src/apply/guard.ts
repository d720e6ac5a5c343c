import { setTimeout as sleep } from 'node:timers/promises';
import { OperationError } from '../errors.ts';
import type { Run } from '../machines/run.ts';
import type { Settings } from '../model/arguments/global.ts';
import { labelOf, type Work } from '../model/commands/command.ts';
import type { PlanNotes } from '../model/facts/reader.ts';
import type { Call } from '../model/operations/call.ts';
import { resultOf } from '../model/operations/describe.ts';
import type { OperationResult, Step } from '../model/operations/result.ts';
import { atMost, type PlanDifference } from '../model/run/difference.ts';
import type { StateOptions } from '../model/run/options.ts';
import { type Approval, differenceOf, inputTerms, matchSteps, termsBeyond, withSalt } from '../plan/approval.ts';
import { isCertain, type RunPlan } from '../plan/plan.ts';
import { type Inputs, inputsOf, type SealedTerm, termsOf } from '../plan/terms.ts';

const MAX_DETAILS = 10;
// Hosts in lockstep come upon the same surprise within a moment, and get one question.
const GATHER_MS = 200;

/** A step was about to do what nobody had approved, and did not. */
export class UnapprovedError extends OperationError {}

/** What one step may do. Without `terms`, any commands. */
interface Allowance {
  readonly terms?: readonly SealedTerm[];
  readonly inputs: Inputs;
}

/** What a try at a step has run and is about to run. */
export interface Proposal {
  readonly call: Call;
  readonly step: Step;
  readonly settings: Settings;
  readonly works: readonly Work[];
  readonly notes: PlanNotes;
}

interface Question {
  readonly step: Step;
  readonly call: Call;
  readonly result: OperationResult;
  readonly difference: PlanDifference;
}

/** Holds each step, in its turn, to what was approved. */
export class Guard {
  readonly #run: Run;
  readonly #salt: string;
  readonly #confirm: StateOptions['confirm'];
  readonly #restless: ReadonlySet<Call>;
  readonly #allowances = new Map<Call, Allowance>();
  #next?: { readonly questions: Question[]; readonly answer: Promise<boolean> };

  /** `plan` is within `approval`, but for the `restless` calls, which differ in every plan. Without `confirm`, there is nobody to ask for more. */
  constructor(
    run: Run,
    approval: Approval,
    plan: RunPlan,
    confirm: StateOptions['confirm'],
    restless: ReadonlySet<Call> = new Set(),
  ) {
    this.#run = run;
    this.#salt = approval.salt;
    this.#confirm = confirm;
    this.#restless = restless;
    const matches = matchSteps(approval, plan);
    for (const step of [...plan.hosts.values()].flatMap(({ steps }) => steps)) {
      const approved = matches.get(step.call);
      const held = isCertain(step) || approved?.certain || restless.has(step.call);
      this.#allowances.set(step.call, {
        terms: held ? (approved?.terms ?? []) : undefined,
        inputs: step.inputs ?? NONE,
      });
    }
  }

  /** Whether the commands may run without anybody being asked. */
  async allows(proposal: Omit<Proposal, 'step'>): Promise<boolean> {
    return (await this.#compare(proposal)) === undefined;
  }

  /** Returns if the commands may run, and tells whether they should be planned again since somebody was asked. */
  async hold(proposal: Proposal): Promise<'approved' | 'asked'> {
    const { call, step, works } = proposal;
    const { details, widened } = (await this.#compare(proposal)) ?? {};
    if (!details || !widened) return 'approved';
    const changes = works.flatMap((work) => work.options.changes ?? []);
    const result = resultOf(call, { status: 'changed', commands: works.map(labelOf), changes });
    if (!(await this.#ask({ step, call, result, difference: differenceOf(call, details) }))) {
      const list = atMost(details, MAX_DETAILS).join('\n');
      throw new UnapprovedError(`Stopped before doing what was not in the approved plan:\n${list}`);
    }
    this.#allowances.set(call, widened);
    return this.#restless.has(call) ? 'approved' : 'asked';
  }

  /** What goes beyond the step's allowance, if anything does, and the allowance that would cover it. */
  async #compare({
    call,
    settings,
    works,
    notes,
  }: Omit<Proposal, 'step'>): Promise<{ details: string[]; widened: Allowance } | undefined> {
    const allowed = this.#allowances.get(call);
    // What `atRuntime` calls is in no plan, and was approved as unknown.
    if (!allowed) return undefined;
    const inputs = await inputsOf(notes);
    const terms = allowed.terms && withSalt(await termsOf(works, settings, inputs), this.#salt);
    const planned = new Map([...inputs].filter(([name]) => allowed.inputs.has(name)));
    const details = terms
      ? termsBeyond(allowed.terms ?? [], terms)
      : termsBeyond(inputTerms(allowed.inputs), inputTerms(planned));
    if (details.length === 0) return undefined;
    return { details, widened: { terms: terms && [...(allowed.terms ?? []), ...terms], inputs } };
  }

  async #ask(question: Question): Promise<boolean> {
    const confirm = this.#confirm;
    if (!confirm) return false;
    if (!this.#next) {
      const questions: Question[] = [];
      const answer = this.#run.pause(async () => {
        await sleep(GATHER_MS);
        this.#next = undefined;
        if (this.#run.stop) return false;
        const differences = questions.map(({ difference }) => difference);
        if (await confirm(stepsOf(questions), differences)) return true;
        this.#run.halt({ cause: 'declined', message: 'The changed plan was declined' });
        return false;
      });
      this.#next = { questions, answer };
    }
    this.#next.questions.push(question);
    return this.#next.answer;
  }
}

const NONE: Inputs = new Map();

/** The steps in question, each with what it would do now in place of its plan. */
function stepsOf(questions: readonly Question[]): Step[] {
  return [...new Set(questions.map(({ step }) => step))].map((step) => {
    const own = questions.filter((question) => question.step === step);
    const planned = new Map(own.map(({ call, result }) => [call.host, result]));
    return { ...step, hosts: [...planned.keys()], planned };
  });
}
